package org.adit.server.service.source;

import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.List;
import org.adit.server.ingest.ColumnPlan;
import org.adit.server.ingest.encode.ParsedTable;
import org.adit.server.ingest.text.BasketGuess;
import org.adit.server.service.verb.Context;
import org.adit.server.storage.TableName;
import org.adit.server.storage.TemporaryTable;

/** Encodes a file once, so that many questions can be asked of it without storing it. */
public final class HeldTable {
    private static final SecureRandom RANDOM = new SecureRandom();

    private HeldTable() {}

    /** The name cannot be guessed, so that the clients of one server do not meet each other's tables. */
    public static TableName of(List<String> files, Context context) {
        String name = "frame_" + HexFormat.of().toHexDigits(RANDOM.nextLong());
        try (ParsedTable parsed =
                FileOptions.NONE.read(files, BasketGuess.Expectation.IF_PLAIN, context, context.temporaryFolder())) {
            return context.data()
                    .hold(TemporaryTable.create(
                            name,
                            context.disk(),
                            context.temporaryFolder(),
                            segment -> parsed.writeTo(segment, ColumnPlan.alone(parsed.columnNames()))));
        }
    }
}

package org.adit.server.service.synopsis;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.zip.CRC32C;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnType;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.ConditionParser;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Primitives;
import org.adit.server.ingest.source.Input;
import org.adit.server.ingest.text.TextInput;
import org.adit.server.mining.synopsis.Synopsis;
import org.adit.server.mining.synopsis.SynopsisFile;
import org.adit.server.mining.synopsis.SynopsisInput;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.source.EarlierRows;
import org.adit.server.service.source.Source;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.FileSource;
import org.adit.server.storage.Table;
import org.adit.server.storage.TableName;
import org.jspecify.annotations.Nullable;

/** Finds a synopsis, and the table that it is of. */
final class SynopsisSource {
    private static final int FINGERPRINTED_BYTES = 8 << 20;

    private SynopsisSource() {}

    /** As with tables, a file wins over a stored one. */
    static Synopsis read(String name, Context context) {
        if (context.files().has(name) || !TableName.isValid(name)) {
            return SynopsisFile.read(name, text(name, SynopsisFile.MAX_BYTES, context));
        }
        try (Table stored = context.data().open(context.data().existing(name))) {
            return stored.derived(
                    Synopsis.class,
                    table -> SynopsisFile.read(
                            name,
                            table.attachment()
                                    .map(bytes -> new String(bytes, ISO_8859_1))
                                    .filter(SynopsisFile::isOne)
                                    .orElseThrow(
                                            () -> Arguments.bad(
                                                    name
                                                            + " is no synopsis; build one with: adit synopsis SOURCE --columns A,B --as OTHER_NAME"))));
        }
    }

    /** A small text file, in any encoding that a table may have. */
    static String text(String name, int limit, Context context) {
        try (Input input = context.files().open(name)) {
            byte[] bytes =
                    TextInput.open(input.name(), input.bytes(), null).bytes().readNBytes(limit + 1);
            if (bytes.length > limit) {
                throw new AditException(
                        ErrorCode.LIMIT,
                        input.name() + " is past the limit of " + (limit >> 20)
                                + " MB; check that it is the right file");
            }
            String text = new String(bytes, UTF_8);
            return Arrays.equals(text.getBytes(UTF_8), bytes)
                    ? text
                    : new String(bytes, Charset.forName("windows-1252"));
        } catch (IOException e) {
            throw TextInput.unreadable(name, e);
        }
    }

    /** A file's size and a checksum of its start, or nothing if it is not here. */
    static String fingerprint(String name, Context context) {
        try {
            if (name.equals(FileSource.STANDARD_INPUT)
                    || name.startsWith("/dev/")
                    || !context.files().has(name)
                    || isPipe(Path.of(name))) {
                return "";
            }
            try (Input input = context.files().open(name)) {
                CRC32C checksum = new CRC32C();
                checksum.update(input.bytes().readNBytes(FINGERPRINTED_BYTES));
                return input.size() + ":" + checksum.getValue();
            }
        } catch (IOException | AditException | InvalidPathException unreadable) {
            return "";
        }
    }

    private static boolean isPipe(Path path) {
        return Files.exists(path) && !Files.isRegularFile(path);
    }

    /** Whether its table or file is here, and is no longer as it was. */
    static boolean warnIfStale(String name, Synopsis synopsis, Context context) {
        Synopsis.Origin origin = synopsis.origin();
        String version = presentVersion(origin, context);
        boolean isStale = !version.isEmpty() && !version.equals(origin.version());
        if (isStale) {
            context.reporter()
                    .warn(origin.source() + " has changed since " + name
                            + " was built, and the estimates are of its earlier rows; build the synopsis again");
        }
        return isStale;
    }

    /** Empty if the rows are not here. */
    private static String presentVersion(Synopsis.Origin origin, Context context) {
        if (origin.reading() != null) {
            return origin.version().isEmpty() ? "" : fingerprint(origin.source(), context);
        }
        if (!TableName.isValid(origin.source()) || !context.data().contains(new TableName(origin.source()))) {
            return "";
        }
        TableName table = new TableName(origin.source());
        return context.data()
                .peek(table)
                .orElseGet(() -> context.data().describe(table).info())
                .version();
    }

    /** The true answers, from a table that the user names or else from the one that was summarised. */
    static double[] answers(Synopsis synopsis, @Nullable String named, List<Cover> queries, Context context) {
        Synopsis.Origin origin = synopsis.origin();
        if (named == null && presentVersion(origin, context).isEmpty()) {
            throw new AditException(
                    ErrorCode.UNKNOWN_TABLE,
                    "--exact needs the rows of " + origin.source()
                            + ", which are not here, or not on the server; name them with --on SOURCE");
        }
        Map<String, ColumnType> types = new HashMap<>();
        Optional.ofNullable(synopsis.measure()).ifPresent(measure -> types.put(measure, ColumnType.NUMBER));
        synopsis.columns().forEach(column -> types.put(column.name(), column.type()));
        return Source.readingWith(Objects.requireNonNullElse(origin.reading(), List.of()))
                .beside(Objects.requireNonNullElse(named, origin.source()), context)
                .readAs(context, types, EarlierRows.NONE, List.of(), "the synopsis", opened -> {
                    Primitives data = opened.data();
                    SynopsisInput subject = new SynopsisInput(
                            data,
                            ConditionParser.parse(origin.where(), data.table()),
                            synopsis.columns(),
                            synopsis.measure(),
                            context.workers(),
                            context.budget(),
                            context.reporter());
                    if (named != null && subject.rowCount() != origin.rows()) {
                        context.reporter()
                                .warn("the synopsis is of " + Wording.count(origin.rows(), "row") + ", and "
                                        + data.table().name() + " has " + subject.rowCount()
                                        + "; if it has changed, build the synopsis again");
                    }
                    return subject.answers(queries.stream()
                            .map(query -> query.map(condition -> new Condition(
                                    data.table().column(condition.column()).name(),
                                    condition.operator(),
                                    condition.values())))
                            .toList());
                });
    }
}

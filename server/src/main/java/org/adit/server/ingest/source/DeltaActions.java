package org.adit.server.ingest.source;

import dev.hardwood.reader.RowReader;
import dev.hardwood.row.PqList;
import dev.hardwood.row.PqMap;
import dev.hardwood.row.PqStruct;
import dev.hardwood.schema.ColumnProjection;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.server.ingest.IngestContext;
import org.adit.server.storage.IoFailure;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.ObjectReadContext;

/** Reads the files of a Delta Lake log as maps, one for each action. */
final class DeltaActions {

    private DeltaActions() {}

    /** A commit has an action on each line. */
    static void readCommit(Input input, Consumer<Map<?, ?>> actions) {
        try (JsonParser json = JsonTree.JSON.createParser(ObjectReadContext.empty(), input.bytes())) {
            while (json.nextToken() != null) {
                actions.accept(JsonTree.asMap(JsonTree.valueOf(json)));
            }
        } catch (JacksonException e) {
            throw new AditException(
                    ErrorCode.BAD_INPUT,
                    input.name() + " is a damaged part of a Delta Lake log; copy the table again",
                    e);
        }
    }

    /** A checkpoint has an action in each row, in the column of its kind. */
    static void readCheckpoint(Input input, IngestContext context, Consumer<Map<?, ?>> actions) {
        try {
            ParquetFile.read(input.name(), new Unpacker(input, context).map(input), context.workers(), parquet -> {
                String[] kinds = Stream.of("add", "metaData", "protocol", "sidecar")
                        .filter(kind -> parquet.getFileSchema().getRootNode().children().stream()
                                .anyMatch(child -> child.name().equals(kind)))
                        .toArray(String[]::new);
                try (RowReader rows = parquet.buildRowReader()
                        .projection(ColumnProjection.columns(kinds))
                        .build()) {
                    while (rows.hasNext()) {
                        rows.next();
                        Stream.of(kinds)
                                .filter(kind -> !rows.isNull(kind))
                                .forEach(kind -> actions.accept(Map.of(kind, plain(rows.getStruct(kind)))));
                    }
                }
            });
        } catch (IOException e) {
            throw IoFailure.of("read", input.name(), e);
        }
    }

    static Map<?, ?> parse(String text) {
        try {
            return JsonTree.parse(text);
        } catch (JacksonException e) {
            throw new AditException(
                    ErrorCode.BAD_INPUT, "the schema in a Delta Lake log is damaged; copy the table again", e);
        }
    }

    /** The same form for a value of the Parquet library. Statistics are large and not needed. */
    private static Object plain(@Nullable Object value) {
        Map<String, Object> members = new LinkedHashMap<>();
        if (value instanceof PqStruct struct) {
            IntStream.range(0, struct.getFieldCount())
                    .mapToObj(struct::getFieldName)
                    .filter(name -> !name.startsWith("stats") && !name.endsWith("_parsed"))
                    .forEach(name -> members.put(name, plain(struct.isNull(name) ? null : struct.getValue(name))));
            return members;
        }
        if (value instanceof PqMap map) {
            map.getEntries()
                    .forEach(entry ->
                            members.put(entry.getStringKey(), plain(entry.isValueNull() ? null : entry.getValue())));
            return members;
        }
        return value instanceof PqList list
                ? list.values().stream().map(DeltaActions::plain).toList()
                : Objects.toString(value, "");
    }
}

package org.adit.server.present;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.result.Field;
import org.adit.protocol.result.Result;
import org.jspecify.annotations.Nullable;

/**
 * A result's rows as batches of typed columns.
 *
 * <p>Arrow and Parquet state each type before the first row, and a column is known to hold only whole numbers after the
 * last. Rows may come only once, so those past the first batch wait in a temporary file. One thread uses an instance.
 */
final class TypedColumns implements AutoCloseable {
    private static final int BATCH_CELLS = 1 << 19;
    private static final int BATCH_CHARACTERS = 1 << 24;

    private enum Tag {
        MISSING,
        WHOLE,
        DOUBLE,
        BOOLEAN,
        DATE,
        TIMESTAMP,
        TEXT,
        LIST
    }

    private static final List<Tag> TAGS = List.of(Tag.values());

    interface BatchWriter {
        void write(List<List<@Nullable Object>> rows) throws IOException;
    }

    private final List<Field> fields;
    private final @Nullable StoredType[] types;
    private final Path folder;
    private final List<List<@Nullable Object>> first = new ArrayList<>();
    private final List<Integer> spooledSizes = new ArrayList<>();
    private @Nullable FileChannel spool;

    /** A result without rows of its own has its summary as one row. */
    TypedColumns(Result result, Path temporaryFolder) {
        fields = result.fields().isEmpty()
                ? result.summary().keySet().stream()
                        .map(name -> Field.of(name, Field.Style.VALUE))
                        .toList()
                : result.fields();
        types = new StoredType[fields.size()];
        for (int at = 0; at < types.length; at++) {
            types[at] = result.summary().get("types") instanceof List<?> named
                            && at < named.size()
                            && fields.get(at).style() == Field.Style.CELL
                    ? StoredType.named(named.get(at).toString())
                    : StoredType.declaredFor(fields.get(at)).orElse(null);
        }
        folder = temporaryFolder;
    }

    void readRows(Result result) throws IOException {
        Iterable<List<@Nullable Object>> rows = result.fields().isEmpty()
                ? List.<List<@Nullable Object>>of(
                        new ArrayList<>(result.summary().values()))
                : result.rows();
        DataOutputStream later = null;
        long characters = 0;
        int size = 0;
        for (List<@Nullable Object> row : rows) {
            if ((long) size * types.length >= BATCH_CELLS || characters >= BATCH_CHARACTERS) {
                later = later == null ? openSpool() : later;
                spooledSizes.add(0);
                characters = 0;
                size = 0;
            }
            List<@Nullable Object> cells = new ArrayList<>(types.length);
            for (int at = 0; at < types.length; at++) {
                Object given = row.get(at);
                Object cell = given == null ? null : plain(given, fields.get(at).style());
                if (cell != null) {
                    StoredType known = types[at];
                    types[at] = known == StoredType.TEXT
                            ? known
                            : known == null ? StoredType.of(cell) : known.and(StoredType.of(cell));
                    characters += cell instanceof String || cell instanceof Value.Text
                            ? cell.toString().length()
                            : 0;
                }
                cells.add(cell);
            }
            size++;
            if (later == null) {
                first.add(cells);
            } else {
                spooledSizes.set(spooledSizes.size() - 1, size);
                save(cells, later);
            }
        }
        if (later != null) {
            later.flush();
        }
    }

    private DataOutputStream openSpool() throws IOException {
        spool = FileChannel.open(
                Files.createTempFile(folder, "adit-", ".tmp"),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
        return new DataOutputStream(new BufferedOutputStream(Channels.newOutputStream(spool)));
    }

    /** Leaves one class for each kind of cell. Nested detail becomes JSON text. */
    private static Object plain(Object cell, Field.Style style) {
        if (style == Field.Style.NESTED
                || cell instanceof Map
                || cell instanceof Condition
                || (cell instanceof List && style != Field.Style.ITEMS)) {
            return style == Field.Style.NESTED || !(cell instanceof Condition)
                    ? JsonOutput.text(cell)
                    : cell.toString();
        }
        if (cell instanceof Value.Numeric number) {
            return number instanceof Value.Whole whole ? (Object) whole.number() : (Object) number.toDouble();
        }
        if (cell instanceof Integer small) {
            return (long) small;
        }
        if (cell instanceof Number number && !(cell instanceof Long)) {
            return number instanceof BigInteger ? number.toString() : (Object) number.doubleValue();
        }
        return cell;
    }

    private static void save(@Nullable Object cell, DataOutputStream output) throws IOException {
        if (cell == null) {
            output.write(TAGS.indexOf(Tag.MISSING));
        } else if (cell instanceof List<?> list) {
            output.write(TAGS.indexOf(Tag.LIST));
            output.writeInt(list.size());
            for (Object element : list) {
                save(element, output);
            }
        } else if (cell instanceof Long
                || cell instanceof Double
                || cell instanceof Boolean
                || cell instanceof Value.Date
                || cell instanceof Value.Timestamp) {
            StoredType type = StoredType.of(cell);
            output.write(TAGS.indexOf(Tag.valueOf(type.name())));
            output.writeLong(type.bitsOf(cell));
        } else {
            byte[] text = cell.toString().getBytes(UTF_8);
            output.write(TAGS.indexOf(Tag.TEXT));
            output.writeInt(text.length);
            output.write(text);
        }
    }

    private static @Nullable Object restore(DataInputStream input) throws IOException {
        return switch (TAGS.get(input.read())) {
            case MISSING -> null;
            case WHOLE -> input.readLong();
            case DOUBLE -> input.readDouble();
            case BOOLEAN -> input.readLong() != 0;
            case DATE -> new Value.Date(input.readLong());
            case TIMESTAMP -> new Value.Timestamp(input.readLong());
            case TEXT -> Value.of(new String(input.readNBytes(input.readInt()), UTF_8));
            case LIST -> restoreList(input);
        };
    }

    private static List<@Nullable Object> restoreList(DataInputStream input) throws IOException {
        List<@Nullable Object> list = new ArrayList<>();
        for (int left = input.readInt(); left > 0; left--) {
            list.add(restore(input));
        }
        return list;
    }

    List<Field> fields() {
        return fields;
    }

    /** Call after {@link #readRows}. A column without a value is text, unless its style is that of a figure. */
    StoredType type(int column) {
        StoredType type = types[column];
        Field.Style style = fields.get(column).style();
        return type != null
                ? type
                : style == Field.Style.MEASURE || style == Field.Style.ROUNDED ? StoredType.DOUBLE : StoredType.TEXT;
    }

    void forEachBatch(BatchWriter writer) throws IOException {
        if (!first.isEmpty()) {
            writer.write(first);
        }
        if (spool != null) {
            DataInputStream input =
                    new DataInputStream(new BufferedInputStream(Channels.newInputStream(spool.position(0))));
            for (int size : spooledSizes) {
                List<List<@Nullable Object>> rows = new ArrayList<>();
                while (rows.size() < size) {
                    // Each row was saved as a list.
                    input.skipNBytes(1);
                    rows.add(restoreList(input));
                }
                writer.write(rows);
            }
        }
    }

    @Override
    public void close() throws IOException {
        if (spool != null) {
            spool.close();
        }
    }
}

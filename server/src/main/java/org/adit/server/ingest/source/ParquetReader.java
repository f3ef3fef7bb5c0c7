package org.adit.server.ingest.source;

import dev.hardwood.HardwoodContext;
import dev.hardwood.InputFile;
import dev.hardwood.metadata.LogicalType;
import dev.hardwood.metadata.PhysicalType;
import dev.hardwood.metadata.RepetitionType;
import dev.hardwood.reader.ParquetFileReader;
import dev.hardwood.reader.RowReader;
import dev.hardwood.row.StructAccessor;
import dev.hardwood.schema.ColumnProjection;
import dev.hardwood.schema.SchemaNode;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnType;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Reporter;
import org.adit.protocol.Wording;
import org.adit.server.ingest.spill.Heading;
import org.adit.server.ingest.spill.RowWriter;
import org.adit.server.ingest.spill.Spill;
import org.adit.server.ingest.spill.SpilledFile;
import org.jspecify.annotations.Nullable;

/** Reads a Parquet file. The fields of a struct become columns such as {@code address.town}; lists and maps are left out. */
final class ParquetReader {
    /** The library reports its choice of instructions on standard error. The field keeps the setting alive. */
    private static final Logger LIBRARY_LOG = Logger.getLogger("dev.hardwood");

    private static final int PROGRESS_ROWS = 1 << 14;

    private final SpilledFile file;
    private final List<Leaf> leaves = new ArrayList<>();
    private final List<String> leftOut = new ArrayList<>();

    /** A column, and the structs that lead to it. */
    private record Leaf(List<String> structs, SchemaNode.PrimitiveNode node) {}

    private record MappedFile(String name, MemorySegment bytes) implements InputFile {
        @Override
        public void open() {}

        @Override
        public ByteBuffer readRange(long offset, int length) {
            return bytes.asSlice(offset, length).asByteBuffer();
        }

        @Override
        public long length() {
            return bytes.byteSize();
        }

        @Override
        public void close() {}
    }

    private ParquetReader(SpilledFile file) {
        this.file = file;
    }

    static void read(String name, MemorySegment bytes, Spill spill) {
        LIBRARY_LOG.setLevel(Level.OFF);
        ParquetReader reader = new ParquetReader(spill.startFile(name, "parquet", "row"));
        try (HardwoodContext threads =
                        HardwoodContext.create(spill.context().workers().threads());
                ParquetFileReader parquet = ParquetFileReader.open(new MappedFile(name, bytes), threads)) {
            reader.addColumns(List.of(), parquet.getFileSchema().getRootNode());
            reader.readRows(parquet, spill.context().reporter());
        } catch (AditException e) {
            throw e;
        } catch (IOException | RuntimeException | LinkageError e) {
            throw new AditException(
                    ErrorCode.BAD_INPUT,
                    name + " cannot be read as Parquet (" + e.getMessage()
                            + "); copy it again, or write it with snappy, zstd, gzip or lz4",
                    e);
        }
    }

    private void addColumns(List<String> structs, SchemaNode.GroupNode group) {
        for (SchemaNode child : group.children()) {
            List<String> path =
                    Stream.concat(structs.stream(), Stream.of(child.name())).toList();
            boolean single = child.repetitionType() != RepetitionType.REPEATED;
            if (single && child instanceof SchemaNode.PrimitiveNode node) {
                leaves.add(new Leaf(structs, node));
                file.addColumn(Heading.of(String.join(".", path), typeOf(node)));
            } else if (single && child instanceof SchemaNode.GroupNode struct && struct.isStruct()) {
                addColumns(path, struct);
            } else {
                leftOut.add(String.join(".", path));
            }
        }
    }

    private static ColumnType typeOf(SchemaNode.PrimitiveNode node) {
        LogicalType logical = node.logicalType();
        if (logical instanceof LogicalType.TimestampType || node.type() == PhysicalType.INT96) {
            return ColumnType.TIMESTAMP;
        }
        if (logical instanceof LogicalType.DateType) {
            return ColumnType.DATE;
        }
        if (logical instanceof LogicalType.DecimalType || logical instanceof LogicalType.Float16Type) {
            return ColumnType.NUMBER;
        }
        return switch (node.type()) {
            case BOOLEAN -> ColumnType.BOOLEAN;
            case INT32, INT64, FLOAT, DOUBLE ->
                logical instanceof LogicalType.TimeType ? ColumnType.TEXT : ColumnType.NUMBER;
            default -> ColumnType.TEXT;
        };
    }

    private void readRows(ParquetFileReader parquet, Reporter reporter) {
        if (!leftOut.isEmpty()) {
            file.warn(
                    "left out " + Wording.list(leftOut, leftOut.size()) + ", because a cell cannot be a list or a map");
        }
        if (leaves.isEmpty()) {
            throw new AditException(
                    ErrorCode.BAD_INPUT, file.name() + " has no column of single values; flatten its lists");
        }
        long total = parquet.getFileMetaData().numRows();
        RowWriter writer = new RowWriter(file);
        long number = 0;
        try (RowReader rows = parquet.buildRowReader().projection(projection()).build()) {
            while (rows.hasNext()) {
                rows.next();
                for (int column = 0; column < leaves.size(); column++) {
                    writer.set(column, cell(rows, leaves.get(column)));
                }
                writer.endRow(++number);
                if (number % PROGRESS_ROWS == 0) {
                    reporter.progress("Reading", number, total);
                }
            }
        }
        if (number != total) {
            throw new IllegalStateException("it has " + number + " of its " + total + " rows");
        }
        writer.flush();
    }

    private ColumnProjection projection() {
        // The library takes every dot in a name for a step into a struct.
        boolean dotted =
                leaves.stream().anyMatch(leaf -> (leaf.structs() + leaf.node().name()).contains("."));
        return leftOut.isEmpty() || dotted
                ? ColumnProjection.all()
                : ColumnProjection.columns(leaves.stream()
                        .map(leaf -> Stream.concat(
                                        leaf.structs().stream(),
                                        Stream.of(leaf.node().name()))
                                .collect(Collectors.joining(".")))
                        .toArray(String[]::new));
    }

    private static @Nullable String cell(StructAccessor row, Leaf leaf) {
        StructAccessor holder = row;
        for (String struct : leaf.structs()) {
            if (holder.isNull(struct)) {
                return null;
            }
            holder = holder.getStruct(struct);
        }
        String field = leaf.node().name();
        if (holder.isNull(field)) {
            return null;
        }
        if (leaf.node().logicalType() instanceof LogicalType.IntType integer && !integer.isSigned()) {
            return leaf.node().type() == PhysicalType.INT64
                    ? Long.toUnsignedString(holder.getLong(field))
                    : Integer.toUnsignedString(holder.getInt(field));
        }
        return NativeValues.text(
                leaf.node().type() == PhysicalType.INT96 ? holder.getTimestamp(field) : holder.getValue(field));
    }
}

package org.adit.server.ingest.source;

import dev.hardwood.metadata.LogicalType;
import dev.hardwood.metadata.PhysicalType;
import dev.hardwood.metadata.RepetitionType;
import dev.hardwood.reader.ColumnReader;
import dev.hardwood.reader.LayerKind;
import dev.hardwood.reader.Validity;
import dev.hardwood.schema.SchemaNode;
import java.math.BigInteger;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.adit.server.ingest.spill.ColumnBuffer;
import org.adit.server.ingest.spill.ColumnValues;

/** Reads a Parquet column of lists as JSON text. */
final class ParquetLists {
    private ParquetLists() {}

    /** The element of a list of texts or of whole numbers. Other lists, such as vectors of floats, name no items. */
    static Optional<SchemaNode.PrimitiveNode> elementOf(SchemaNode node) {
        SchemaNode element = node.repetitionType() == RepetitionType.REPEATED
                ? node
                : node instanceof SchemaNode.GroupNode group && group.isList() ? group.getListElement() : null;
        if (!(element instanceof SchemaNode.PrimitiveNode leaf) || leaf.maxRepetitionLevel() != 1) {
            return Optional.empty();
        }
        LogicalType logical = leaf.logicalType();
        boolean isWhole = (leaf.type() == PhysicalType.INT32 || leaf.type() == PhysicalType.INT64)
                && (logical == null || logical instanceof LogicalType.IntType);
        return isWhole || logical instanceof LogicalType.StringType ? Optional.of(leaf) : Optional.empty();
    }

    static ColumnValues read(ColumnReader batch, int rows, boolean isUnsigned) {
        int layer = IntStream.range(0, batch.getLayerCount())
                .filter(at -> batch.getLayerKind(at) == LayerKind.REPEATED)
                .findFirst()
                .orElseThrow();
        int[] offsets = batch.getLayerOffsets(layer);
        Validity lists = batch.getLayerValidity(layer);
        Validity elements = batch.getLeafValidity();
        IntFunction<Object> values = elementReader(batch, isUnsigned);
        ColumnBuffer cells = new ColumnBuffer(PackedText::requireWithinLimit);
        for (int row = 0; row < rows; row++) {
            int from = offsets[row];
            if (lists.isNotNull(row)) {
                cells.addText(
                        row,
                        JsonList.of(
                                offsets[row + 1] - from,
                                at -> elements.isNull(from + at) ? null : values.apply(from + at)));
            }
        }
        return cells.finish(rows);
    }

    private static IntFunction<Object> elementReader(ColumnReader batch, boolean isUnsigned) {
        PhysicalType type = batch.getColumnSchema().type();
        if (type == PhysicalType.INT32) {
            int[] numbers = batch.getInts();
            return at -> isUnsigned ? Integer.toUnsignedLong(numbers[at]) : numbers[at];
        }
        if (type == PhysicalType.INT64) {
            long[] numbers = batch.getLongs();
            return at -> isUnsigned ? new BigInteger(Long.toUnsignedString(numbers[at])) : (Object) numbers[at];
        }
        String[] texts = batch.getStrings();
        return at -> texts[at];
    }
}

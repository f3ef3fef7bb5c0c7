package org.adit.server.ingest.source;

import dev.hardwood.metadata.LogicalType;
import dev.hardwood.metadata.PhysicalType;
import dev.hardwood.metadata.RepetitionType;
import dev.hardwood.reader.ColumnReader;
import dev.hardwood.reader.LayerKind;
import dev.hardwood.reader.Validity;
import dev.hardwood.schema.SchemaNode;
import java.io.StringWriter;
import java.util.Optional;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.adit.server.ingest.spill.ColumnBuffer;
import org.adit.server.ingest.spill.ColumnValues;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.json.JsonFactory;

/** Writes a Parquet column of lists as JSON text, which is how a list from a JSON file is kept. */
final class ParquetLists {
    private static final JsonFactory JSON = new JsonFactory();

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
        ObjIntConsumer<JsonGenerator> writer = elementWriter(batch, isUnsigned);
        ColumnBuffer cells = new ColumnBuffer(PackedText::requireWithinLimit);
        for (int row = 0; row < rows; row++) {
            if (lists.isNull(row)) {
                continue;
            }
            StringWriter text = new StringWriter();
            try (JsonGenerator json = JSON.createGenerator(ObjectWriteContext.empty(), text)) {
                json.writeStartArray();
                for (int at = offsets[row]; at < offsets[row + 1]; at++) {
                    if (elements.isNull(at)) {
                        json.writeNull();
                    } else {
                        writer.accept(json, at);
                    }
                }
                json.writeEndArray();
            }
            cells.addText(row, text.toString());
        }
        return cells.finish(rows);
    }

    private static ObjIntConsumer<JsonGenerator> elementWriter(ColumnReader batch, boolean isUnsigned) {
        PhysicalType type = batch.getColumnSchema().type();
        if (type == PhysicalType.INT32) {
            int[] numbers = batch.getInts();
            return (json, at) -> json.writeNumber(isUnsigned ? Integer.toUnsignedLong(numbers[at]) : numbers[at]);
        }
        if (type == PhysicalType.INT64) {
            long[] numbers = batch.getLongs();
            return (json, at) ->
                    json.writeNumber(isUnsigned ? Long.toUnsignedString(numbers[at]) : Long.toString(numbers[at]));
        }
        String[] texts = batch.getStrings();
        return (json, at) -> json.writeString(texts[at]);
    }
}

package org.adit.server.ingest.infer;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.function.BiFunction;
import org.adit.protocol.ColumnType;
import org.adit.server.ingest.ReadOptions;
import org.adit.server.ingest.cell.DecimalMark;
import org.adit.server.ingest.cell.MissingMarkers;
import org.adit.server.ingest.spill.ColumnChunk;
import org.jspecify.annotations.Nullable;

/**
 * The cells of one column, and what is known of them.
 *
 * @param declared the type that the source gives the column
 * @param chosen the type that the user gives it
 * @param locations names the line of a row, given its chunk and its position there
 */
public record ColumnCells(
        List<ColumnChunk> chunks,
        MissingMarkers missing,
        @Nullable ColumnType declared,
        @Nullable ColumnType chosen,
        BiFunction<Integer, Integer, String> locations) {
    long rows() {
        return chunks.stream().mapToLong(ColumnChunk::rows).sum();
    }

    /**
     * The decimal mark, or null if it must be inferred. Adit itself wrote the cells of declared numbers, with a point.
     */
    @Nullable
    DecimalMark decimalMark(ReadOptions options) {
        return declared == ColumnType.NUMBER ? DecimalMark.POINT : options.decimalMark();
    }

    /** Whether the cell is missing in a column that is not text. */
    boolean isAbsent(byte[] text, int from, int to) {
        return missing.isMissing(text, from, to) || missing.isMissingAmongNumbers(text, from, to);
    }

    /** Some distinct cells that are not missing. */
    List<String> sample(int size) {
        return chunks.stream()
                .flatMap(ColumnChunk::cells)
                .filter(cell -> {
                    byte[] text = cell.getBytes(UTF_8);
                    return !isAbsent(text, 0, text.length);
                })
                .limit(size)
                .toList();
    }

    /** Whether the column has a cell such as NA, which is missing among numbers but a value in text. */
    boolean hasMarkersOfNumbers() {
        return chunks.stream()
                .flatMap(ColumnChunk::cells)
                .map(cell -> cell.getBytes(UTF_8))
                .anyMatch(text -> missing.isMissingAmongNumbers(text, 0, text.length));
    }

    /** The number of rows that are not missing. */
    long filledRows() {
        long filled = 0;
        for (ColumnChunk chunk : chunks) {
            byte[] text = chunk.text();
            int[] bounds = chunk.bounds();
            for (int entry : chunk.entryOfRow()) {
                filled += isAbsent(text, bounds[entry], bounds[entry + 1]) ? 0 : 1;
            }
        }
        return filled;
    }
}

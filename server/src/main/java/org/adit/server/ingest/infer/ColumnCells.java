package org.adit.server.ingest.infer;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import org.adit.protocol.ColumnType;
import org.adit.server.ingest.ItemColumns;
import org.adit.server.ingest.ReadOptions;
import org.adit.server.ingest.cell.DecimalMark;
import org.adit.server.ingest.cell.MissingMarkers;
import org.adit.server.ingest.spill.ChunkCopies;
import org.adit.server.ingest.spill.ColumnChunk;
import org.adit.server.ingest.spill.Heading;
import org.adit.server.storage.Scratch;
import org.jspecify.annotations.Nullable;

/**
 * The cells of one column, and what is known of them.
 *
 * @param heading what the source says about the column
 * @param chosen the type that the user gives it
 * @param locations names the line of a row, given its chunk and its position there
 */
public record ColumnCells(
        List<ColumnChunk> chunks,
        MissingMarkers missing,
        Heading heading,
        @Nullable ColumnType chosen,
        BiFunction<Integer, Integer, String> locations) {
    @Nullable
    ColumnType declared() {
        return heading.declared();
    }

    /** Whether the source calls the cells text, or they name goods, so that no two different ones may become one value. */
    boolean keepsSpellings() {
        return declared() == ColumnType.TEXT || heading.hasStrings() || namesGoods();
    }

    boolean namesGoods() {
        return declared() == null && ItemColumns.namesGoods(heading.name());
    }

    boolean isTyped() {
        return chunks.stream().anyMatch(ColumnChunk::isTyped);
    }

    /** These cells with any typed values spelled out. They last as long as the scratch. */
    public ColumnCells asText(Scratch scratch) {
        return isTyped() ? with(ChunkCopies.asText(chunks, scratch)) : this;
    }

    ColumnCells with(List<ColumnChunk> copies) {
        return new ColumnCells(copies, missing, heading, chosen, locations);
    }

    /** The text of each entry, by its number among those of all chunks. */
    IntFunction<String> cellOfEntry() {
        int[] ends = chunks.stream().mapToInt(ColumnChunk::entries).toArray();
        Arrays.parallelPrefix(ends, Integer::sum);
        return entry -> {
            int found = Arrays.binarySearch(ends, entry);
            int chunk = found >= 0 ? found + 1 : -found - 1;
            return chunks.get(chunk).cell(entry - (chunk == 0 ? 0 : ends[chunk - 1]));
        };
    }

    long rows() {
        return chunks.stream().mapToLong(ColumnChunk::rows).sum();
    }

    /**
     * The decimal mark, or null if it must be inferred. Adit itself wrote the cells of declared numbers, with a point.
     */
    @Nullable
    DecimalMark decimalMark(ReadOptions options) {
        return declared() == ColumnType.NUMBER ? DecimalMark.POINT : options.decimalMark();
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
            int[] rows = chunk.rowsOfEntry();
            for (int entry = 0; entry < rows.length; entry++) {
                filled += isAbsent(text, bounds[entry], bounds[entry + 1]) ? 0 : rows[entry];
            }
        }
        return filled;
    }
}

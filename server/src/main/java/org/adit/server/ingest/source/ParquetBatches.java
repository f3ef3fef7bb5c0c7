package org.adit.server.ingest.source;

import dev.hardwood.schema.ColumnSchema;
import java.io.IOException;
import java.util.Arrays;
import java.util.Objects;
import org.adit.server.ingest.spill.ColumnValues;

/**
 * Collects the rows of {@link ParquetPages} into batches. If all of a batch's pages refer to the dictionary, each value
 * that they use is converted once, and the rows keep referring to it. One thread uses an instance.
 */
final class ParquetBatches {
    /** Rows for one call, so that the JIT compiles a method once and need not replace a running loop too. */
    private static final int STEP = 1024;

    final ParquetValues dictionary = new ParquetValues();

    private final ParquetValues values = new ParquetValues();

    /** For each row that has a value, its position in the dictionary, and later its number among the values. */
    private final int[] positions;

    private final int[] isPresent;

    /** The positions in the dictionary that the batch uses, and the number of each among those, or else 0. */
    private final int[] used;

    private int[] numberOfPosition = new int[0];

    ParquetBatches(int maxRows) {
        positions = new int[maxRows];
        isPresent = new int[maxRows];
        used = new int[maxRows];
    }

    /** The next rows, which are valid until the next call. */
    ColumnValues read(ParquetPages pages, ColumnSchema schema, ParquetColumn column, int rows) throws IOException {
        values.clear(schema);
        int filled = 0;
        int waiting = 0;
        // Presence is spelled out only up to the last page that may have missing values.
        int spelled = 0;
        for (int done = 0, count; done < rows; done += count) {
            count = pages.takeRows(Math.min(STEP, rows - done));
            int present = count;
            if (!pages.readPresence(isPresent, done, count)) {
                Arrays.fill(isPresent, spelled, done, 1);
                spelled = done + count;
                present = sum(isPresent, done, spelled);
            }
            if (pages.readPositions(positions, waiting, present)) {
                waiting += present;
            } else {
                values.addFrom(dictionary, positions, waiting);
                waiting = 0;
                pages.readValues(values, present);
            }
            filled += present;
        }
        if (filled == 0) {
            return ColumnValues.NONE;
        }
        if (waiting == filled) {
            numberUsedValues(filled);
        } else {
            values.addFrom(dictionary, positions, waiting);
            if (filled == rows) {
                return values.typed(column);
            }
            Arrays.setAll(positions, position -> position + 1);
        }
        if (filled < rows) {
            Arrays.fill(isPresent, spelled, rows, 1);
            spread(filled, rows);
        }
        return new ColumnValues.Indexed(values.typed(column), values.size(), positions, filled < rows);
    }

    private static int sum(int[] numbers, int from, int to) {
        int sum = 0;
        for (int i = from; i < to; i++) {
            sum += numbers[i];
        }
        return sum;
    }

    private void numberUsedValues(int filled) {
        if (numberOfPosition.length < dictionary.size()) {
            numberOfPosition = new int[dictionary.size()];
        }
        int count = 0;
        for (int from = 0; from < filled; from += STEP) {
            count = number(from, Math.min(filled, from + STEP), count);
        }
        for (int i = 0; i < count; i++) {
            numberOfPosition[used[i]] = 0;
        }
        values.addFrom(dictionary, used, count);
    }

    private int number(int from, int to, int known) {
        int count = known;
        for (int i = from; i < to; i++) {
            int position = positions[i];
            if (numberOfPosition[position] == 0) {
                used[count++] = Objects.checkIndex(position, dictionary.size());
                numberOfPosition[position] = count;
            }
            positions[i] = numberOfPosition[position];
        }
        return count;
    }

    /** Moves the numbers from the front to their rows, and gives the other rows 0. */
    private void spread(int filled, int rows) {
        for (int row = rows - 1, last = filled - 1; row >= 0; row--) {
            positions[row] = positions[Math.max(0, last)] * isPresent[row];
            last -= isPresent[row];
        }
    }
}

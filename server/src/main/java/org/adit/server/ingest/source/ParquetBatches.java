package org.adit.server.ingest.source;

import dev.hardwood.schema.ColumnSchema;
import java.io.IOException;
import java.util.Arrays;
import java.util.Objects;
import org.adit.server.ingest.spill.ColumnValues;

/**
 * Collects the rows of {@link ParquetPages} into batches. Each value of the dictionary that a batch uses is copied and
 * converted once, and the rows keep referring to it. So a batch is never larger than the dictionary and its own pages.
 * One thread uses an instance.
 */
final class ParquetBatches {
    /** Rows for one call, so that the JIT compiles a method once and need not replace a running loop too. */
    private static final int STEP = 1024;

    final ParquetValues dictionary = new ParquetValues();

    private final ParquetValues values = new ParquetValues();

    /** For each row that has a value, its number among the values, from 1. */
    private final int[] positions;

    private final int[] isPresent;

    /** The positions in the dictionary that the batch uses, and the number of each among the values, or else 0. */
    private final int[] used;

    private int usedCount;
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
            if (pages.readPositions(positions, filled, present)) {
                addUsedValues(filled, filled + present);
            } else {
                numberInTurn(filled, filled + present);
                pages.readValues(values, present);
            }
            filled += present;
        }
        forgetUsedValues();
        if (filled == 0) {
            return ColumnValues.NONE;
        }
        if (values.size() == rows) {
            // Each row has a value of its own, and these came in the order of the rows.
            return values.typed(column);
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

    /** Adds the values of the dictionary that are new to the batch, and replaces these positions with numbers. */
    private void addUsedValues(int from, int to) {
        if (numberOfPosition.length < dictionary.size()) {
            numberOfPosition = new int[dictionary.size()];
        }
        int count = usedCount;
        int number = values.size();
        for (int i = from; i < to; i++) {
            int position = positions[i];
            if (numberOfPosition[position] == 0) {
                used[count++] = Objects.checkIndex(position, dictionary.size());
                numberOfPosition[position] = ++number;
            }
            positions[i] = numberOfPosition[position];
        }
        values.addFrom(dictionary, used, usedCount, count);
        usedCount = count;
    }

    /** Numbers rows whose values are added next. */
    private void numberInTurn(int from, int to) {
        int offset = values.size() + 1 - from;
        for (int i = from; i < to; i++) {
            positions[i] = offset + i;
        }
    }

    private void forgetUsedValues() {
        for (int i = 0; i < usedCount; i++) {
            numberOfPosition[used[i]] = 0;
        }
        usedCount = 0;
    }

    /** Moves the numbers from the front to their rows, and gives the other rows 0. */
    private void spread(int filled, int rows) {
        for (int row = rows - 1, last = filled - 1; row >= 0; row--) {
            positions[row] = positions[Math.max(0, last)] * isPresent[row];
            last -= isPresent[row];
        }
    }
}

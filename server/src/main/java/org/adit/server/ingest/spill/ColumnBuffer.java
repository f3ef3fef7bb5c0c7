package org.adit.server.ingest.spill;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntConsumer;
import org.adit.protocol.Value;
import org.adit.server.ingest.cell.ByteScanner;
import org.jspecify.annotations.Nullable;

/**
 * Collects one column's cells for one batch, by ascending row. The cells stay typed as long as they are all of one
 * type. At the first that is not, all become text, and the column's type is left to be inferred.
 */
public final class ColumnBuffer {
    private static final long MAX_EXACT_IN_DOUBLE = 1L << 53;

    /** Null until there is a value. */
    private @Nullable ValueForm form;

    private int rows;
    private long[] values = new long[0];
    private final BitSet present = new BitSet();
    private byte[] text = new byte[0];
    private int[] bounds = new int[0];
    private int length;
    private boolean ascii = true;

    private final IntConsumer onText;

    /** {@code onText} hears of the bytes of each text, so that a row can be held to its limit. */
    public ColumnBuffer(IntConsumer onText) {
        this.onText = onText;
    }

    /** Whether this row or a later one has been given. */
    boolean has(int row) {
        return row < rows;
    }

    /** Trims the text. An empty one is no value. */
    public void addText(int row, String cell) {
        String trimmed = RowWriter.trim(cell);
        rows = row + 1;
        if (trimmed.isEmpty()) {
            return;
        }
        convertToText();
        // Stored text holds no zero byte.
        onText.accept(append(row, trimmed.replace('\0', '\ufffd')));
    }

    public void add(int row, ValueForm given, long bits) {
        if (given == ValueForm.FLOAT) {
            add(row, ValueForm.DOUBLE, ValueForm.widen(bits));
            return;
        }
        rows = row + 1;
        if (form == ValueForm.DOUBLE && given == ValueForm.WHOLE && isExactInDouble(bits)) {
            store(row, Double.doubleToRawLongBits((double) bits));
            return;
        }
        if (form == ValueForm.MICROS && given == ValueForm.DAYS) {
            store(row, bits * Value.Timestamp.MICROS_PER_DAY);
            return;
        }
        if (form == ValueForm.WHOLE
                && given == ValueForm.DOUBLE
                && Arrays.stream(values).allMatch(ColumnBuffer::isExactInDouble)) {
            Arrays.setAll(values, at -> Double.doubleToRawLongBits((double) values[at]));
        } else if (form == ValueForm.DAYS && given == ValueForm.MICROS) {
            Arrays.setAll(values, at -> values[at] * Value.Timestamp.MICROS_PER_DAY);
        } else if (form != null && form != given) {
            convertToText();
            append(row, given.spell(bits));
            return;
        }
        form = given;
        store(row, bits);
    }

    private static boolean isExactInDouble(long whole) {
        return whole >= -MAX_EXACT_IN_DOUBLE && whole <= MAX_EXACT_IN_DOUBLE;
    }

    private void store(int row, long bits) {
        if (values.length <= row) {
            values = Arrays.copyOf(values, 2 * row + 16);
        }
        values[row] = bits;
        present.set(row);
    }

    private void convertToText() {
        ValueForm typed = form;
        form = ValueForm.TEXT;
        if (typed != null && typed != ValueForm.TEXT) {
            present.stream().forEach(row -> append(row, typed.spell(values[row])));
        }
    }

    private int append(int row, String cell) {
        byte[] encoded = cell.getBytes(UTF_8);
        if (text.length < length + encoded.length + ByteScanner.PADDING) {
            text = Arrays.copyOf(text, (length + encoded.length) * 3 / 2 + ByteScanner.PADDING);
        }
        if (bounds.length < 2 * row + 2) {
            bounds = Arrays.copyOf(bounds, 4 * row + 16);
        }
        System.arraycopy(encoded, 0, text, length, encoded.length);
        bounds[2 * row] = length;
        length += encoded.length;
        bounds[2 * row + 1] = length;
        ascii &= encoded.length == cell.length();
        return encoded.length;
    }

    /** The cells of a batch of this many rows. */
    public ColumnValues finish(int batchRows) {
        if (form == null) {
            return ColumnValues.NONE;
        }
        return form == ValueForm.TEXT
                ? new ColumnValues.Texts(
                        CellBatch.ofColumn(text, Arrays.copyOf(bounds, 2 * batchRows), batchRows, ascii))
                : new ColumnValues.Typed(
                        form, values, Arrays.copyOf(present.toLongArray(), Math.ceilDiv(batchRows, Long.SIZE)));
    }
}

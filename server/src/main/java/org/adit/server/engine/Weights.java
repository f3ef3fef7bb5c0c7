package org.adit.server.engine;

import static java.util.Objects.requireNonNull;

import org.adit.protocol.Value;
import org.adit.protocol.primitives.Measure;
import org.adit.server.kernel.CodeKernel;
import org.adit.server.kernel.Words;
import org.adit.server.storage.Dictionary;
import org.adit.server.storage.StoredColumn;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Measure} ready to run on blocks. A class is one more set of rows; a number needs a table of * sums. Several threads may use one at a time.
 */
final class Weights {
    private final @Nullable RowSet members;
    private final @Nullable TableColumn numbers;
    private final Value.Numeric origin;
    private final int scale;

    private Weights(@Nullable RowSet members, @Nullable TableColumn numbers, Value.Numeric origin, int scale) {
        this.members = members;
        this.numbers = numbers;
        this.origin = origin;
        this.scale = scale;
    }

    static Weights of(Measure measure, Columns columns, CoverStore covers) {
        if (measure instanceof Measure.Sum sum) {
            return new Weights(null, columns.getNumeric(sum.column()), sum.origin(), sum.scale());
        }
        RowSet members = measure instanceof Measure.Membership split ? covers.rowsOf(split.members()) : null;
        return new Weights(members, null, Value.of(0), 0);
    }

    boolean splitsByClass() {
        return members != null;
    }

    boolean sumsNumbers() {
        return numbers != null;
    }

    /** Sets exactly the class members of a block. */
    void readMembers(int block, long[] words) {
        if (members == null) {
            Words.clear(words);
        } else {
            members.read(block, words);
        }
    }

    /** Gives each listed row its number in fixed point. {@code codes} is scratch space. */
    void weighNumbers(Block block, char[] rows, int count, int[] codes, long[] weights) {
        StoredColumn column = requireNonNull(numbers).segment(block.segment());
        Dictionary dictionary = column.dictionary();
        CodeKernel.fetch(block.addressIn(column.codes()), column.codes().width(), rows, count, codes);
        Offsets offsets = new Offsets(dictionary, origin);
        // Two factors, because 2^scale itself can be out of a double's range.
        double factor = Math.scalb(1.0, scale / 2);
        double otherFactor = Math.scalb(1.0, scale - scale / 2);
        for (int i = 0; i < count; i++) {
            weights[i] =
                    codes[i] == Dictionary.MISSING ? 0 : (long) Math.rint(offsets.of(codes[i]) * factor * otherFactor);
        }
    }
}

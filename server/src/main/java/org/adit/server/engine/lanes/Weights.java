package org.adit.server.engine.lanes;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.adit.protocol.Value;
import org.adit.protocol.primitives.Measure;
import org.adit.server.engine.select.CoverStore;
import org.adit.server.engine.select.RowSet;
import org.adit.server.engine.table.Block;
import org.adit.server.engine.table.Columns;
import org.adit.server.engine.table.Offsets;
import org.adit.server.engine.table.TableColumn;
import org.adit.server.kernel.CodeKernel;
import org.adit.server.kernel.Words;
import org.adit.server.storage.Dictionary;
import org.adit.server.storage.StoredColumn;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Measure} ready to run on blocks. A class is one more set of rows; a number needs a table of sums. Several threads may use one at a time.
 */
public final class Weights {
    private final @Nullable RowSet members;
    private final @Nullable TableColumn numbers;
    private final Value.Numeric origin;
    /** Two factors, because 2^scale itself can be out of a double's range. */
    private final double factor;

    private final double otherFactor;

    private final @Nullable Shuffler shuffler;

    private Weights(
            @Nullable RowSet members,
            @Nullable TableColumn numbers,
            Value.Numeric origin,
            int scale,
            @Nullable Shuffler shuffler) {
        this.shuffler = shuffler;
        this.members = members;
        this.numbers = numbers;
        this.origin = origin;
        this.factor = Math.scalb(1.0, scale / 2);
        this.otherFactor = Math.scalb(1.0, scale - scale / 2);
    }

    public static Weights of(Measure measure, Columns columns, CoverStore covers, List<Block> blocks) {
        if (measure instanceof Measure.Sum sum) {
            Measure.Shuffle shuffle = sum.shuffle();
            return new Weights(
                    null,
                    columns.getNumeric(sum.column()),
                    sum.origin(),
                    sum.scale(),
                    shuffle == null ? null : new Shuffler(covers.rowsOf(shuffle.rows()), blocks, shuffle.seed()));
        }
        RowSet members = measure instanceof Measure.Membership split ? covers.rowsOf(split.members()) : null;
        return new Weights(members, null, Value.of(0), 0, null);
    }

    public boolean splitsByClass() {
        return members != null;
    }

    public boolean sumsNumbers() {
        return numbers != null;
    }

    /** Sets exactly the class members of a block. */
    public void readMembers(int block, long[] words) {
        if (members == null) {
            Words.clear(words);
        } else {
            members.read(block, words);
        }
    }

    /** Gives each listed row its number in fixed point. {@code codes} is scratch space. */
    public void weighNumbers(Block block, char[] rows, int count, int[] codes, long[] weights) {
        if (shuffler != null) {
            weighShuffled(shuffler, block, rows, count, weights);
            return;
        }
        StoredColumn column = requireNonNull(numbers).segment(block.segment());
        CodeKernel.fetch(block.addressIn(column.codes()), column.codes().width(), rows, count, codes);
        Offsets offsets = new Offsets(column.dictionary(), origin);
        for (int i = 0; i < count; i++) {
            weights[i] = weight(offsets, codes[i]);
        }
    }

    private void weighShuffled(Shuffler order, Block block, char[] rows, int count, long[] weights) {
        List<StoredColumn> segments = requireNonNull(numbers).segments();
        List<Offsets> offsets = segments.stream()
                .map(column -> new Offsets(column.dictionary(), origin))
                .toList();
        for (int i = 0; i < count; i++) {
            long row = order.partnerOf(block, rows[i]);
            if (row < 0) {
                weights[i] = 0;
                continue;
            }
            Block other = order.blockOf(row);
            int inSegment = other.number() * Words.BLOCK_ROWS + (int) (row - other.firstRow());
            weights[i] = weight(
                    offsets.get(other.segment()),
                    segments.get(other.segment()).codes().get(inSegment));
        }
    }

    private long weight(Offsets offsets, int code) {
        return code == Dictionary.MISSING ? 0 : (long) Math.rint(offsets.of(code) * factor * otherFactor);
    }
}

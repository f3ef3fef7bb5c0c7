package org.adit.server.engine.lanes;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Lane;
import org.adit.protocol.primitives.Lanes;
import org.adit.protocol.primitives.Measure;
import org.adit.server.engine.select.CoverStore;
import org.adit.server.engine.select.RowSet;
import org.adit.server.engine.table.Block;
import org.adit.server.engine.table.Columns;
import org.adit.server.engine.table.TableColumn;
import org.adit.server.engine.table.Workspace;
import org.adit.server.kernel.CodeKernel;
import org.adit.server.kernel.Words;
import org.adit.server.storage.Codes;
import org.adit.server.storage.Dictionary;
import org.jspecify.annotations.Nullable;

/** A {@link Lane} that is ready to run on blocks: it gives rows their amounts. Several threads may use one at a time. */
public final class LaneReader {
    private final List<Factor> factors;
    private final boolean isOfOneColumn;

    /** Null if the lane is over all rows. */
    private final @Nullable RowSet rows;

    private final @Nullable RowPermutation shuffle;

    // The scale is applied in two steps, because 2^scale itself can be out of a double's range.
    private final double firstScale;
    private final double secondScale;

    /** A column, with the distances of each segment's values from the factor's origin. */
    private record Factor(TableColumn column, List<Offsets> bySegment) {}

    /** A longer table of amounts would not stay in the processor's cache. */
    private static final int MAX_LISTED_CODES = 1 << 17;

    /** For a single column and each segment, the amount of each code, once as many rows have been read as there are codes. */
    private final AtomicReferenceArray<long @Nullable []> amountsByCode;

    private final AtomicLong rowsRead = new AtomicLong();

    private LaneReader(Lane lane, Columns columns, CoverStore covers, List<Block> blocks) {
        this.factors =
                lane.factors().stream().map(factor -> open(factor, columns)).toList();
        this.isOfOneColumn =
                lane.factors().stream().map(Lane.Factor::column).distinct().count() == 1;
        this.rows = lane.isCount() || !lane.rows().equals(Cover.ALL) ? covers.rowsOf(lane.rows()) : null;
        Measure.Shuffle asked = lane.shuffle();
        this.shuffle = asked == null ? null : new RowPermutation(covers.rowsOf(asked.rows()), blocks, asked.seed());
        this.amountsByCode = new AtomicReferenceArray<>(
                factors.isEmpty() ? 0 : factors.getFirst().bySegment().size());
        this.firstScale = Math.scalb(1.0, lane.scale() / 2);
        this.secondScale = Math.scalb(1.0, lane.scale() - lane.scale() / 2);
    }

    /** A reader for each added lane: the first is that of lane 1. */
    public static List<LaneReader> ofAdded(Lanes lanes, Columns columns, CoverStore covers, List<Block> blocks) {
        return lanes.added().stream()
                .map(lane -> new LaneReader(lane, columns, covers, blocks))
                .toList();
    }

    private static Factor open(Lane.Factor factor, Columns columns) {
        TableColumn column = columns.getNumeric(factor.column());
        return new Factor(
                column,
                column.segments().stream()
                        .map(stored -> new Offsets(stored.dictionary(), factor.origin()))
                        .toList());
    }

    /** Whether every amount is 0 or 1, so that {@link #readRows} tells all. */
    public boolean isCount() {
        return factors.isEmpty();
    }

    /** Writes the lane's rows in a block as a bitmap. Only for a lane that {@link #isCount counts rows}. */
    public void readRows(Block block, long[] words) {
        requireNonNull(rows).read(block.index(), words);
    }

    /**
     * Writes the amounts of the first {@code count} rows that the workspace lists. Overwrites the workspace's words.
     */
    public void readAmounts(Block block, Workspace work, int count, long[] amounts) {
        if (isCount()) {
            Arrays.fill(amounts, 0, count, 1);
        } else if (shuffle != null) {
            readShuffled(shuffle, block, work.rows, count, amounts);
        } else if (isOfOneColumn) {
            readPowers(block, work, count, amounts);
        } else {
            readProducts(block, work, count, amounts);
        }
        if (rows != null) {
            long[] own = rows.view(block.index(), work.words);
            for (int i = 0; i < count; i++) {
                amounts[i] &= -Words.bit(own, work.rows[i]);
            }
        }
    }

    private void readPowers(Block block, Workspace work, int count, long[] amounts) {
        long[] listed = listedAmounts(block.segment(), count);
        if (listed != null) {
            Codes codes = factors.getFirst().column().segment(block.segment()).codes();
            CodeKernel.lookUp(block.addressIn(codes), codes.width(), work.rows, count, listed, amounts);
            return;
        }
        if (factors.size() > 1) {
            readProducts(block, work, count, amounts);
            return;
        }
        Offsets offsets = fetch(factors.getFirst(), block, work, count);
        for (int i = 0; i < count; i++) {
            amounts[i] = inFixedPoint(offsetOf(offsets, work.laneCodes[i]));
        }
    }

    private long @Nullable [] listedAmounts(int segment, int count) {
        long[] listed = amountsByCode.get(segment);
        int codes = factors.getFirst().column().segment(segment).dictionary().size() + 1;
        if (listed == null && codes <= MAX_LISTED_CODES && rowsRead.addAndGet(count) >= codes) {
            listed = new long[codes];
            Arrays.setAll(listed, code -> {
                double product = 1;
                for (Factor factor : factors) {
                    product *= offsetOf(factor.bySegment().get(segment), code);
                }
                return inFixedPoint(product);
            });
            amountsByCode.set(segment, listed);
        }
        return listed;
    }

    /** Until the last factor, the amounts hold the bits of the products so far. */
    private void readProducts(Block block, Workspace work, int count, long[] amounts) {
        Arrays.fill(amounts, 0, count, Double.doubleToRawLongBits(1));
        for (Factor factor : factors) {
            Offsets offsets = fetch(factor, block, work, count);
            for (int i = 0; i < count; i++) {
                amounts[i] = Double.doubleToRawLongBits(
                        Double.longBitsToDouble(amounts[i]) * offsetOf(offsets, work.laneCodes[i]));
            }
        }
        for (int i = 0; i < count; i++) {
            amounts[i] = inFixedPoint(Double.longBitsToDouble(amounts[i]));
        }
    }

    private static Offsets fetch(Factor factor, Block block, Workspace work, int count) {
        Codes codes = factor.column().segment(block.segment()).codes();
        CodeKernel.fetch(block.addressIn(codes), codes.width(), work.rows, count, work.laneCodes);
        return factor.bySegment().get(block.segment());
    }

    private void readShuffled(RowPermutation order, Block block, char[] listed, int count, long[] amounts) {
        for (int i = 0; i < count; i++) {
            long partner = order.partnerOf(block, listed[i]);
            amounts[i] = partner < 0 ? 0 : amountOf(order.blockOf(partner), partner);
        }
    }

    private long amountOf(Block block, long tableRow) {
        int row = block.number() * Words.BLOCK_ROWS + (int) (tableRow - block.firstRow());
        double product = 1;
        for (int i = 0; i < factors.size(); i++) {
            Factor factor = factors.get(i);
            product *= offsetOf(
                    factor.bySegment().get(block.segment()),
                    factor.column().segment(block.segment()).codes().get(row));
        }
        return inFixedPoint(product);
    }

    /** A missing value is NaN, which makes the product NaN and so the amount 0. */
    private static double offsetOf(Offsets offsets, int code) {
        return code == Dictionary.MISSING ? Double.NaN : offsets.of(code);
    }

    private long inFixedPoint(double number) {
        return (long) Math.rint(number * firstScale * secondScale);
    }
}

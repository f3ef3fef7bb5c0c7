package org.adit.server.mining;

import java.util.Arrays;
import org.adit.protocol.primitives.Bins;
import org.adit.protocol.primitives.Histogram;
import org.jspecify.annotations.Nullable;

/** What some rows add up to in each lane. Lane 0 is their number. Immutable, unless it is a {@link RunningFigures}. */
public sealed class Figures permits RunningFigures {
    final long[] amounts;

    Figures(long[] amounts) {
        this.amounts = amounts;
    }

    public static Figures of(long... amounts) {
        return new Figures(amounts.clone());
    }

    /** The figures of no row. */
    public static Figures zero(int lanes) {
        return new Figures(new long[lanes]);
    }

    public static Figures ofBin(Histogram histogram, int bin) {
        long[] amounts = new long[histogram.lanes()];
        Arrays.setAll(amounts, lane -> histogram.amount(lane, bin));
        return new Figures(amounts);
    }

    public static Figures ofAllBins(Histogram histogram) {
        long[] amounts = new long[histogram.lanes()];
        Arrays.setAll(amounts, histogram::total);
        return new Figures(amounts);
    }

    /** The rows that have a value in the histogram's column. */
    public static Figures ofPresent(Histogram histogram) {
        return ofAllBins(histogram).minus(ofBin(histogram, Bins.MISSING));
    }

    public final long rows() {
        return amounts[0];
    }

    public final long amount(int lane) {
        return amounts[lane];
    }

    /** Some neighbouring lanes, as figures of their own. */
    public final Figures slice(int first, int lanes) {
        return new Figures(Arrays.copyOfRange(amounts, first, first + lanes));
    }

    public final Figures plus(Figures other) {
        return new RunningFigures(this).add(other).snapshot();
    }

    public final Figures minus(Figures part) {
        return new RunningFigures(this).subtract(part).snapshot();
    }

    /** These figures as they are now, safe to keep. */
    public Figures snapshot() {
        return this;
    }

    @Override
    public final boolean equals(@Nullable Object other) {
        return other instanceof Figures figures && Arrays.equals(amounts, figures.amounts);
    }

    @Override
    public final int hashCode() {
        return Arrays.hashCode(amounts);
    }

    @Override
    public final String toString() {
        return Arrays.toString(amounts);
    }
}

package org.adit.server.mining;

import org.adit.protocol.primitives.Histogram;

/** Figures that change in place, so that a loop over many bins allocates nothing. One thread calls. */
public final class RunningFigures extends Figures {
    public RunningFigures(Figures start) {
        super(start.amounts.clone());
    }

    /** Starts with no row. */
    public RunningFigures(int lanes) {
        super(new long[lanes]);
    }

    public RunningFigures set(Figures other) {
        System.arraycopy(other.amounts, 0, amounts, 0, amounts.length);
        return this;
    }

    public RunningFigures setToBin(Histogram histogram, int bin) {
        for (int lane = 0; lane < amounts.length; lane++) {
            amounts[lane] = histogram.amount(lane, bin);
        }
        return this;
    }

    /** The sum of the bins from {@code from} up to but not including {@code to}. */
    public RunningFigures setToBins(Histogram histogram, int from, int to) {
        for (int lane = 0; lane < amounts.length; lane++) {
            long sum = 0;
            for (int bin = from; bin < to; bin++) {
                sum += histogram.amount(lane, bin);
            }
            amounts[lane] = sum;
        }
        return this;
    }

    public RunningFigures addBin(Histogram histogram, int bin) {
        for (int lane = 0; lane < amounts.length; lane++) {
            amounts[lane] += histogram.amount(lane, bin);
        }
        return this;
    }

    public RunningFigures subtractBin(Histogram histogram, int bin) {
        for (int lane = 0; lane < amounts.length; lane++) {
            amounts[lane] -= histogram.amount(lane, bin);
        }
        return this;
    }

    public RunningFigures add(Figures other) {
        for (int lane = 0; lane < amounts.length; lane++) {
            amounts[lane] += other.amounts[lane];
        }
        return this;
    }

    public RunningFigures subtract(Figures part) {
        for (int lane = 0; lane < amounts.length; lane++) {
            amounts[lane] -= part.amounts[lane];
        }
        return this;
    }

    @Override
    public Figures snapshot() {
        return new Figures(amounts.clone());
    }
}

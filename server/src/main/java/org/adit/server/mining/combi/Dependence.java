package org.adit.server.mining.combi;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.adit.protocol.primitives.CellCursor;
import org.agrona.collections.Long2LongHashMap;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;

/**
 * How strongly some columns go together. Each figure is the weakest among those of one column against the others taken as
 * one, so a triple scores only if all three take part.
 *
 * @param bits the mutual information, less what chance gives tables of this shape
 * @param cramersV with Bergsma's correction for the same
 * @param pValue of Pearson's chi-squared test, for this combination alone
 */
public record Dependence(List<Integer> combination, double bits, double cramersV, double pValue) {
    /** From the cells of two or three axes, which it reads once. {@code counts} are the rows in each group of each axis. */
    public static Dependence of(Combi.Counted counted, long[][] counts, double countsPerObservation) {
        List<Integer> axes = counted.combination();
        List<Contingency> tables = IntStream.range(0, axes.size() == 2 ? 1 : axes.size())
                .mapToObj(position -> new Contingency(position, counts[axes.get(position)]))
                .toList();
        CellCursor cells = counted.cells();
        for (int length = cells.nextRun(); length > 0; length = cells.nextRun()) {
            for (Contingency table : tables) {
                long others = 0;
                for (int position = 0; position < axes.size(); position++) {
                    others = position == table.position
                            ? others
                            : others * counts[axes.get(position)].length + cells.group(position);
                }
                table.addRun(cells, length, others, table.position == axes.size() - 1);
            }
        }
        return tables.stream()
                .map(table -> table.dependence(axes, countsPerObservation))
                .reduce((a, b) -> new Dependence(
                        axes, Math.min(a.bits, b.bits), Math.min(a.cramersV, b.cramersV), Math.max(a.pValue, b.pValue)))
                .orElseThrow();
    }

    /**
     * The contingency table of one axis against the other axes taken as one. It keeps only sums for each group of the
     * others, and no cells.
     */
    private static final class Contingency {
        private static final int DEVIATIONS = 3;

        final int position;
        private final long[] own;
        private final Long2LongHashMap slots = new Long2LongHashMap(-1);
        private long[] others = new long[16];
        private double[] squares = new double[16];
        private double cellEntropy;

        Contingency(int position, long[] own) {
            this.position = position;
            this.own = own;
        }

        /** Along a run, either this axis's group rises, or the last digit of the others' does. */
        void addRun(CellCursor cells, int length, long otherGroups, boolean isAlongOwnAxis) {
            int group = cells.group(position);
            int ownStep = isAlongOwnAxis ? 1 : 0;
            for (int offset = 0; offset < length; offset++) {
                long count = cells.countInRun(offset);
                if (count > 0) {
                    add(group + offset * ownStep, otherGroups + (long) offset * (1 - ownStep), count);
                }
            }
        }

        private void add(int group, long otherGroups, long count) {
            int slot = (int) slots.get(otherGroups);
            if (slot < 0) {
                slot = slots.size();
                slots.put(otherGroups, slot);
                if (slot == others.length) {
                    others = Arrays.copyOf(others, 2 * slot);
                    squares = Arrays.copyOf(squares, 2 * slot);
                }
            }
            others[slot] += count;
            squares[slot] += (double) count * count / own[group];
            cellEntropy += timesLog(count);
        }

        private static double timesLog(long count) {
            return count <= 1 ? 0 : count * Math.log((double) count);
        }

        Dependence dependence(List<Integer> axes, double countsPerObservation) {
            long counts = Arrays.stream(own).sum();
            double rows = counts / countsPerObservation;
            double height =
                    (double) Arrays.stream(own).filter(count -> count > 0).count() - 1;
            double width = slots.size() - 1.0;
            double freedom = height * width;
            if (height < 1 || width < 1) {
                return new Dependence(axes, 0, 0, 1);
            }
            double information = cellEntropy
                    + timesLog(counts)
                    - Arrays.stream(own).mapToDouble(Contingency::timesLog).sum()
                    - Arrays.stream(others).mapToDouble(Contingency::timesLog).sum();
            double phiSquared = Math.max(
                    0,
                    IntStream.range(0, slots.size())
                                    .mapToDouble(slot -> squares[slot] / others[slot])
                                    .sum()
                            - 1);
            double smallerSide = Math.min(height - height * height / (rows - 1), width - width * width / (rows - 1));
            // The Miller-Madow correction subtracts too little where cells are sparse. The expected value of chi-
            // squared is still right there, so what exceeds it gives an upper bound on the information.
            double beyondChance = phiSquared - (freedom + DEVIATIONS * Math.sqrt(2 * freedom)) / (rows - 1);
            double nats = Math.min(
                    (information / countsPerObservation - freedom / 2) / rows, Math.log1p(Math.max(0, beyondChance)));
            return new Dependence(
                    axes,
                    Math.max(0, nats) / Math.log(2),
                    smallerSide <= 0
                            ? 0
                            : Math.min(1, Math.sqrt(Math.max(0, phiSquared - freedom / (rows - 1)) / smallerSide)),
                    ChiSquaredDistribution.of(freedom).survivalProbability(phiSquared * rows));
        }
    }
}

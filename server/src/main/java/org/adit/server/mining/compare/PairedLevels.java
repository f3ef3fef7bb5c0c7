package org.adit.server.mining.compare;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.adit.protocol.condition.Cover;
import org.adit.server.mining.Figures;
import org.adit.server.mining.objective.Objective;

/**
 * The dispersion of a table that has the same kinds of things on both sides, such as each store's sales of each product. Most of its rows'
 * spread lies between the kinds and cancels, so a group's variance is added up from its cells instead.
 *
 * <p>A cell adds to it in two ways. Its level moves by a share of itself, which is learnt from other cells of about its size. And its weight
 * in the group moves, which changes the group's value although no cell's level does.
 */
final class PairedLevels implements Dispersion {
    /** The fewest cells from whose quantiles a variance is learnt. Fewer give their mean square, and a t-test. */
    static final int MIN_CELLS = 12;

    /** The fewest for that. */
    private static final int FEW_CELLS = 3;

    /** Such a test is weak, so it must have far less variance to deal with. */
    private static final double FEW_PAIRED = 0.05;

    /** Small cells move by a larger share of themselves, so cells are put into at most this many bands by size. */
    private static final int MAX_BANDS = 4;

    /** The cells are used only if they leave at most this share of the rows' variance. */
    private static final double PAIRED = 0.75;

    /** A search's scores take every cell to vary alike. A group of small cells may vary this much less. */
    private static final double SMALL_CELLS = 0.01;

    /** Cells are held against their {@link PeerFactors peers} only if that leaves at most this share of their variance. */
    private static final double LEFT_BY_COLUMN = 0.25;

    /** Among few cells, chance often leaves that little. */
    private static final double FEW_LEFT_BY_COLUMN = 0.1;

    private final TwoSides sides;
    private final PairedCells cells;
    private final List<Move> bySize;
    private final double overall;

    /** @param relative how far a cell's level moved beyond the usual factor, as a share of that level */
    private record Move(List<Integer> cell, double size, double relative) {
        static Move of(List<Integer> cell, double weight, Shift shift, double factor) {
            double expected = factor * shift.from();
            return new Move(
                    cell,
                    weight * levelOf(shift.from(), shift.to()),
                    (shift.to() - expected) / levelOf(expected, shift.to()));
        }
    }

    /** The relative variance of the cells up to a size. */
    private record Band(double largest, double variance) {}

    private PairedLevels(TwoSides sides, PairedCells cells, List<Move> bySize) {
        this.sides = sides;
        this.cells = cells;
        this.bySize = bySize;
        Objective metric = sides.objective();
        // A real cause in one of a few cells must not hide that the others are quiet.
        List<Move> typical = bySize.size() >= MIN_CELLS
                ? bySize
                : bySize.stream()
                        .sorted(Comparator.comparingDouble(move -> Math.abs(move.relative())))
                        .limit(bySize.size() * 3L / 4)
                        .toList();
        this.overall = varianceOf(Cover.ALL, bandsOf(typical))
                / (metric.variance(sides.metric(), sides.first()) + metric.variance(sides.metric(), sides.second()));
    }

    /** Nothing if the sides have too little in common. */
    static Optional<Dispersion> of(TwoSides sides, PairedCells cells) {
        Map<List<Integer>, Shift> shifts = cells.between(sides.first(), sides.second(), true);
        Map<List<Integer>, Figures> earlier = cells.cellsOf(sides.first());
        double factor = PairedCells.usualFactor(shifts.values()).orElse(1);
        Function<Map<List<Integer>, Double>, List<Move>> movesBeyond = factors -> shifts.entrySet().stream()
                .filter(cell -> cell.getValue().from() != 0 || cell.getValue().to() != 0)
                .map(cell -> Move.of(
                        cell.getKey(),
                        sides.objective().denominator(requireNonNull(earlier.get(cell.getKey()))),
                        cell.getValue(),
                        factors.getOrDefault(cell.getKey(), factor)))
                .sorted(Comparator.comparingDouble(Move::size))
                .toList();
        List<Move> moves = movesBeyond.apply(Map.of());
        if (moves.size() <= FEW_CELLS) {
            return Optional.empty();
        }
        boolean areFew = moves.size() < MIN_CELLS;
        Optional<List<Move>> withinValues = PeerFactors.byColumn(shifts).stream()
                .map(movesBeyond)
                .min(Comparator.comparingDouble(PairedLevels::noiseOf))
                .filter(within -> noiseOf(within) < (areFew ? FEW_LEFT_BY_COLUMN : LEFT_BY_COLUMN) * noiseOf(moves));
        return Optional.<Dispersion>of(new PairedLevels(sides, cells, withinValues.orElse(moves)))
                .filter(paired ->
                        paired.of(Cover.ALL, NO_GROUP) <= (areFew && withinValues.isEmpty() ? FEW_PAIRED : PAIRED));
    }

    private static double noiseOf(List<Move> moves) {
        return bandsOf(moves).stream().mapToDouble(Band::variance).average().orElseThrow();
    }

    private static double levelOf(double from, double to) {
        return (Math.abs(from) + Math.abs(to)) / 2;
    }

    private static List<Band> bandsOf(List<Move> moves) {
        if (moves.size() < MIN_CELLS) {
            double squares = moves.stream()
                    .mapToDouble(move -> move.relative() * move.relative())
                    .sum();
            return List.of(new Band(Double.POSITIVE_INFINITY, squares / (moves.size() - 1)));
        }
        int count = Math.clamp(moves.size() / (3 * MIN_CELLS), 1, MAX_BANDS);
        List<Band> bands = new ArrayList<>();
        for (int band = 0; band < count; band++) {
            List<Move> own = moves.subList(band * moves.size() / count, (band + 1) * moves.size() / count);
            double[] squares = own.stream()
                    .mapToDouble(move -> move.relative() * move.relative())
                    .toArray();
            // Quantiles ignore the cells of a real cause. The higher one is for small counts, of which most do not
            // move.
            // The divisors are the same quantiles of a normal score's square.
            double variance =
                    Math.max(PairedCells.quantile(squares, 0.6) / 0.708, PairedCells.quantile(squares, 0.8) / 1.642);
            bands.add(new Band(own.getLast().size(), variance * PairedCells.caution(own.size())));
        }
        return bands;
    }

    /** Of the change in some rows' value. */
    private double varianceOf(Cover rows, List<Band> bands) {
        Objective metric = sides.objective();
        Figures first = sides.figures(rows, TwoSides.FIRST);
        Figures second = sides.figures(rows, TwoSides.SECOND);
        Map<List<Integer>, Figures> earlier = cells.cellsOf(rows.semijoin(sides.first()));
        Map<List<Integer>, Figures> later = cells.cellsOf(rows.semijoin(sides.second()));
        Set<List<Integer>> all = new HashSet<>(earlier.keySet());
        all.addAll(later.keySet());
        Figures none = Figures.zero(metric.lanes().size());
        double variance = 0;
        for (List<Integer> cell : all) {
            Figures from = earlier.getOrDefault(cell, none);
            Figures to = later.getOrDefault(cell, none);
            double weightBefore = metric.denominator(from) / metric.denominator(first);
            double weightAfter = metric.denominator(to) / metric.denominator(second);
            if (weightBefore > 0 || weightAfter > 0) {
                double level =
                        levelOf(metric.value(weightBefore > 0 ? from : to), metric.value(weightAfter > 0 ? to : from));
                double size = metric.denominator(weightBefore > 0 ? from : to) * level;
                double relative = bands.stream()
                        .filter(band -> size <= band.largest())
                        .findFirst()
                        .orElse(bands.getLast())
                        .variance();
                double gap = weightBefore > 0
                        ? metric.value(from) - metric.value(first)
                        : metric.value(to) - metric.value(second);
                variance += relative * Math.pow(level * (weightBefore + weightAfter) / 2, 2)
                        + Math.pow((weightAfter - weightBefore) * gap, 2);
            }
        }
        return variance;
    }

    @Override
    public Shift allowedFor(Shift shift, Cover rows, Cover tested) {
        double ofRows = shift.fromVariance() + shift.toVariance();
        // Rows that are copied unchanged from side to side leave no variance but that of rounding.
        double variance = Math.max(1e-9 * ofRows, varianceOf(rows, bandsOf(outside(tested))));
        return new Shift(shift.from(), shift.to(), variance / 2, variance / 2);
    }

    /** The cells that tell the usual noise. A group's own do not, if there are enough others. */
    private List<Move> outside(Cover tested) {
        Set<List<Integer>> own = cells.cellsOf(tested.semijoin(sides.second())).keySet();
        List<Move> others =
                bySize.stream().filter(move -> !own.contains(move.cell())).toList();
        return others.size() < FEW_CELLS ? bySize : others;
    }

    @Override
    public double observations(Cover tested) {
        int others = outside(tested).size();
        return others < MIN_CELLS ? others : KNOWN;
    }

    @Override
    public double of(Cover rows, Cover tested) {
        return Math.max(1e-9, overall);
    }

    @Override
    public double least() {
        return SMALL_CELLS * of(Cover.ALL, NO_GROUP);
    }

    @Override
    public boolean isFromCells() {
        return true;
    }
}

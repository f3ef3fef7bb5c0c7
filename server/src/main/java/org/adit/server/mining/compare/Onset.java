package org.adit.server.mining.compare;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.primitives.Histogram;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.Figures;
import org.adit.server.mining.Histograms;
import org.adit.server.mining.RunningFigures;
import org.adit.server.mining.ShortestCut;

/**
 * Finds when a cause began inside the later period. It fits a step: up to some time the group is as it was before, and from then on it
 * is off by one amount. The step counts only if it fits clearly better than one at the period's start.
 */
final class Onset {
    /** What the step must add to the squared score. That is the 1% level for a change point among a few hundred. */
    private static final double MIN_GAIN = 14;

    /** How many bins on either side of the best edge are read for the exact time. */
    private static final int NEARBY = 2;

    /** A stretch of time, with the figures of the group and of the rows that it is compared with. */
    private record Stretch(Value start, Value end, Figures group, Figures others) {}

    private final Attribute clock;

    Onset(Attribute clock) {
        this.clock = clock;
    }

    /** When a group began to differ from the other rows. */
    Optional<Condition> of(SideObjective objective, CauseSearch.Cause cause) {
        return startOf(objective, cause.own(), cause.others(), new Fit(objective::score, cause.score(), 1 / objective.dispersion.least(), false));
    }

    /** When some rows began to change, whatever the others did. */
    Optional<Condition> ofAll(ChangeObjective rates, Cover rows) {
        return startOf(
                rates,
                rows,
                Dispersion.NO_GROUP,
                new Fit(
                        (group, none) -> rates.shiftOf(group).score(),
                        rates.testedShiftOf(rows, Dispersion.NO_GROUP).score(),
 1 / rates.dispersion.least(), true));
    }

    private Optional<Condition> startOf(SideObjective objective, Cover own, Cover others, Fit fit) {
        TwoSides sides = objective.sides;
        List<Cover> covers = Stream.of(own, others)
                .map(rows -> objective.rows().rowsOf(rows.semijoin(sides.second())))
                .toList();
        List<Histogram> histograms = covers.stream()
                .map(rows -> Histograms.one(objective.rows().data(), rows, clock.name(), objective.lanes()))
                .toList();
        List<Integer> bins = IntStream.range(1, clock.bins().size())
                .filter(bin ->
                        histograms.getFirst().count(bin) + histograms.getLast().count(bin) > 0)
                .boxed()
                .toList();
        List<Stretch> stretches = new ArrayList<>(bins.stream()
                .map(bin -> new Stretch(
                        clock.bins().range(bin).low(),
                        clock.bins().range(bin).high(),
                        Figures.ofBin(histograms.getFirst(), bin),
                        Figures.ofBin(histograms.getLast(), bin)))
                .toList());
        List<Figures> earlier = objective
                .rows()
                .figures(Stream.of(own, others).map(sides.first()::semijoin).toList());
        int first = fit.bestStart(stretches, earlier);
        if (first == 0 || !fit.isLate(stretches, first, earlier)) {
            return Optional.empty();
        }
        int from = Math.max(0, first - NEARBY);
        int to = Math.min(bins.size(), first + NEARBY);
        stretches.subList(from, to).clear();
        stretches.addAll(from, valuesIn(objective, bins.subList(from, to), covers, histograms));
        int exact = Math.max(1, fit.bestStart(stretches, earlier));
        Value start = stretches.get(exact).start();
        return Optional.of(Condition.of(
                clock.name(),
                Operator.AT_LEAST,
                start instanceof Value.Date
                        ? start
                        : ShortestCut.between(start, stretches.get(exact - 1).end(), false)));
    }

    private List<Stretch> valuesIn(
            SideObjective objective, List<Integer> bins, List<Cover> covers, List<Histogram> histograms) {
        Figures none = Figures.zero(objective.lanes().size());
        Map<Value, Figures[]> byValue = new TreeMap<>();
        for (int at = 0; at < covers.size(); at++) {
            int which = at;
            Histograms.open(
                    objective.rows().data(),
                    covers.get(at),
                    clock,
                    objective.lanes(),
                    histograms.get(at),
                    bins.stream()
                            .filter(bin -> histograms.get(which).count(bin) > 0)
                            .toList(),
                    (values, bin) -> {
                        for (int index = 0; index < values.size(); index++) {
                            byValue.computeIfAbsent(values.value(index), absent -> new Figures[] {none, none})[which] =
                                    Figures.ofBin(values.histogram(), index);
                        }
                    });
        }
        return byValue.entrySet().stream()
                .map(value -> new Stretch(value.getKey(), value.getKey(), value.getValue()[0], value.getValue()[1]))
                .toList();
    }

    /**
     * Scores a step.
     *
     * @param score of a group and the other rows, as a search has it
     * @param tested the score of the whole later period in a test, which tells by how much a search's scores are too high
     * @param mostTrust what may multiply their squares at most, which is above 1 where rows vary less than a search assumes
     * @param isAlone whether there are no other rows to cancel a weekly rhythm, whose busy days look like a step
     */
    private record Fit(ToDoubleBiFunction<Figures, Figures> score, double tested, double mostTrust, boolean isAlone) {
        /** The stretch from which on the group differs most clearly from the earlier period and the stretches before. */
        int bestStart(List<Stretch> stretches, List<Figures> earlier) {
            RunningFigures group = new RunningFigures(earlier.getFirst());
            RunningFigures others = new RunningFigures(earlier.getLast());
            int best = 0;
            double highest = 0;
            for (int start = stretches.size() - 1; start >= 0; start--) {
                double own = Math.abs(score.applyAsDouble(
                        group.add(stretches.get(start).group()),
                        others.add(stretches.get(start).others())));
                if (own >= highest) {
                    highest = own;
                    best = start;
                }
            }
            return best;
        }

        /** Whether the stretches before the start show next to nothing of the change, and that is no chance. */
        boolean isLate(List<Stretch> stretches, int start, List<Figures> earlier) {
            double whole = scoreOf(stretches, earlier);
            double late = scoreOf(stretches.subList(start, stretches.size()), earlier);
            double early = scoreOf(stretches.subList(0, start), earlier) * Math.signum(late);
            double trust = Math.min(mostTrust, Math.pow(tested / whole, 2));
            return (late * late - whole * whole) * trust >= MIN_GAIN
                    && (isAlone ? Math.abs(early) : early) * Math.sqrt(trust) < Math.max(3, Math.abs(late) / 5);
        }

        private double scoreOf(List<Stretch> stretches, List<Figures> earlier) {
            return score.applyAsDouble(
                    stretches.stream().map(Stretch::group).reduce(earlier.getFirst(), Figures::plus),
                    stretches.stream().map(Stretch::others).reduce(earlier.getLast(), Figures::plus));
        }
    }
}

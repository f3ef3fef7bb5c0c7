package org.adit.server.mining.compare;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.primitives.BinRequest;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.Primitives;
import org.adit.server.formula.Operation;
import org.adit.server.mining.Amounts;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.CalendarParts;
import org.adit.server.mining.Figures;
import org.adit.server.mining.Histograms;
import org.adit.server.mining.RunningFigures;
import org.adit.server.mining.ShortestCut;
import org.adit.server.mining.compare.WindowFit.Stretch;
import org.adit.server.mining.objective.Objective;
import org.adit.server.mining.objective.Population;

/** Finds when a cause began and ended inside the later period. It goes by the clock's bins first, and then by the values near each end. */
final class Onset {
    /** A stretch that is off by this share of a step is like it. */
    private static final double LIKE_STEP = 0.75;

    /** How many bins on either side of the best edge are read for the exact time. */
    private static final int NEARBY = 2;

    private final Attribute clock;

    Onset(Attribute clock) {
        this.clock = clock;
    }

    /** When a group differed from the other rows. Those of a weekday or an hour have no others at the same time. */
    Span of(SideObjective objective, CauseSearch.Cause cause) {
        if (cause.rule().allConditions().noneMatch(objective.sides::isPeriodic)) {
            return spanOf(objective, cause.own(), cause.others(), objective::score, cause.score(), true);
        }
        // The share of Mondays, or of the night, rises and falls all the time, and so has no start.
        return objective instanceof ChangeObjective rates ? ofAll(rates, cause.own()) : Span.WHOLE;
    }

    /** When some rows were changed, whatever the others did. Each day is held against the same weekday, or a weekend would be an event. */
    Span ofAll(ChangeObjective rates, Cover rows) {
        Optional<ChangeObjective> byDay = CalendarParts.of(
                        List.of(clock), rates.sides.metric().data())
                .stream()
                .filter(part -> rates.sides.isCalendarPart(part.name(), Operation.WEEKDAY))
                .findFirst()
                .flatMap(weekday -> rates.dividedBy(daysOf(weekday, "mon", "tue", "wed", "thu", "fri", "sat"))
                        .or(() -> rates.dividedBy(daysOf(weekday, "sat", "sun")))
                        .or(() -> rates.dividedBy(List.of(Cover.union(daysOf(weekday, "sat", "sun"))))));
        ChangeObjective fitted = byDay.orElse(rates);
        return spanOf(
                fitted,
                rows,
                Dispersion.NO_GROUP,
                (group, none) -> fitted.shiftOf(group).score(),
                fitted.testedShiftOf(rows, Dispersion.NO_GROUP).score(),
                byDay.isPresent());
    }

    private static List<Cover> daysOf(Attribute weekday, String... days) {
        return Stream.of(days)
                .map(day -> Cover.select(Condition.of(weekday.name(), Operator.EQUAL, Value.of(day))))
                .toList();
    }

    /** @param knowsWeek whether the score is free of a weekly rhythm */
    private Span spanOf(
            SideObjective objective,
            Cover own,
            Cover others,
            ToDoubleBiFunction<Figures, Figures> score,
            double tested,
            boolean knowsWeek) {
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
        List<Stretch> stretches = bins.stream()
                .map(bin -> new Stretch(
                        clock.bins().range(bin).low(),
                        clock.bins().range(bin).high(),
                        Figures.ofBin(histograms.getFirst(), bin),
                        Figures.ofBin(histograms.getLast(), bin)))
                .toList();
        List<Figures> earlier = objective
                .rows()
                .figures(Stream.of(own, others).map(sides.first()::semijoin).toList());
        boolean isAlone = others.equals(Dispersion.NO_GROUP);
        WindowFit fit = new WindowFit(score, earlier, tested, 1 / objective.dispersion.least(), isAlone);
        WindowFit.Window window = fit.clearest(stretches);
        boolean starts = window.from() > 0;
        boolean ends = window.to() < stretches.size();
        List<Stretch> inside = stretches.subList(window.from(), window.to());
        if ((!starts && !ends)
                || (isAlone && !(knowsWeek && lastsADay(inside)) && hasHappenedBefore(objective, own, inside))) {
            return Span.WHOLE;
        }
        // The earlier level's own error shrinks as a window takes in another weekday, which must not move its edges.
        WindowFit edges =
                isAlone ? fit.scoredBy((group, none) -> objective.shiftOf(group).scoreFromKnown()) : fit;
        // A group may have no rows for a while before it changes.
        EdgeSearch search =
                new EdgeSearch(edges, stretches.subList(0, window.to()), starts, objective instanceof ChangeObjective);
        for (int at = 0; at < bins.size(); at++) {
            boolean isBeforeEnd = at < window.to();
            boolean isNear = (starts && isNear(at, window.from())) || (ends && isNear(at, window.to()));
            if (isNear && !clock.bins().range(bins.get(at)).isSingleValue()) {
                forEachValue(objective, bins.get(at), covers, histograms, value -> search.add(value, isBeforeEnd));
            } else {
                search.add(stretches.get(at), isBeforeEnd);
            }
        }
        return new Span(
                starts
                        ? Optional.of(bound(
                                Operator.AT_LEAST,
                                search.start().after(),
                                search.start().before()))
                        : Optional.empty(),
                ends
                        ? Optional.of(bound(
                                Operator.AT_MOST,
                                search.end().before(),
                                search.end().after()))
                        : Optional.empty());
    }

    private static boolean lastsADay(List<Stretch> stretches) {
        Value start = stretches.getFirst().start();
        return start instanceof Value.Date
                || Amounts.of(stretches.getLast().end())
                                .subtract(Amounts.of(start))
                                .doubleValue()
                        >= Value.Timestamp.MICROS_PER_DAY;
    }

    private static boolean isNear(int bin, int edge) {
        return bin >= edge - NEARBY && bin < edge + NEARBY;
    }

    /** The shortest value that keeps the one and not the other. */
    private Condition bound(Operator operator, Value inside, Value outside) {
        return Condition.of(
                clock.name(),
                operator,
                inside instanceof Value.Date
                        ? inside
                        : ShortestCut.between(inside, outside, operator == Operator.AT_MOST));
    }

    /** Whether the earlier period had as long a stretch at about the same level. Then this is a rhythm, such as that of nights. */
    private boolean hasHappenedBefore(SideObjective objective, Cover rows, List<Stretch> late) {
        Objective metric = objective.metric;
        Population all = objective.sides.metric();
        Figures since = objective.onSide(
                late.stream().map(Stretch::group).reduce(Figures::plus).orElseThrow(), TwoSides.SECOND);
        Histogram earlier = Histograms.one(
                all.data(), all.rowsOf(rows.semijoin(objective.sides.first())), clock.name(), metric.lanes());
        double usual = metric.value(Figures.ofAllBins(earlier));
        double step = metric.value(since) - usual;
        for (int start = 1; start < earlier.size(); start++) {
            RunningFigures window = new RunningFigures(earlier.lanes());
            for (int bin = start; bin < earlier.size() && window.rows() < since.rows(); bin++) {
                window.addBin(earlier, bin);
            }
            if (window.rows() >= since.rows() && (metric.value(window) - usual) / step >= LIKE_STEP) {
                return true;
            }
        }
        return false;
    }

    /** Visits a stretch for each value that a bin has in either of two covers, in order. */
    private void forEachValue(
            SideObjective objective,
            int bin,
            List<Cover> covers,
            List<Histogram> histograms,
            Consumer<Stretch> visitor) {
        Primitives data = objective.rows().data();
        Figures none = Figures.zero(objective.lanes().size());
        long rows = histograms.getFirst().count(bin) + histograms.getLast().count(bin);
        for (Cover range : objective.rangesOf(new BinRequest(Cover.union(covers), clock.name(), bin), rows)) {
            Map<Value, Figures[]> byValue = new TreeMap<>();
            for (int at = 0; at < covers.size(); at++) {
                int which = at;
                if (histograms.get(at).count(bin) > 0) {
                    BinRequest request = new BinRequest(covers.get(at).semijoin(range), clock.name(), bin);
                    data.values(List.of(request), objective.lanes(), (values, only) -> {
                        for (int index = 0; index < values.size(); index++) {
                            byValue.computeIfAbsent(values.value(index), absent -> new Figures[] {none, none})[which] =
                                    Figures.ofBin(values.histogram(), index);
                        }
                    });
                }
            }
            byValue.forEach((value, both) -> visitor.accept(new Stretch(value, value, both[0], both[1])));
        }
    }
}

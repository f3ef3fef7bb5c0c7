package org.adit.server.service.compare;

import java.util.List;
import java.util.Optional;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Reporter;
import org.adit.protocol.TableInfo;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Quoting;
import org.adit.protocol.primitives.Primitives;
import org.adit.protocol.result.Field;
import org.adit.protocol.result.Result;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.RuleText;
import org.adit.server.mining.compare.CompareSettings;
import org.adit.server.mining.compare.TwoSides;
import org.adit.server.mining.objective.Objective;
import org.adit.server.mining.objective.Objectives;
import org.adit.server.mining.objective.Population;
import org.adit.server.mining.observation.Observations;
import org.adit.server.mining.rules.search.SearchMonitor;
import org.adit.server.present.CellFormatter;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.report.Report;
import org.adit.server.service.search.MinCover;
import org.adit.server.service.search.UnitWarning;
import org.adit.server.service.source.MidnightBounds;
import org.adit.server.service.source.ObservationOptions;
import org.adit.server.service.source.Source;
import org.adit.server.service.source.Subset;

/**
 * A target on the two sides of an open table, with the columns that may explain their difference.
 *
 * @param label names the target
 */
public record ComparedRows(
        SideOptions options,
        Cover where,
        TwoSides sides,
        String label,
        Observations observations,
        ComparedColumns columns,
        long minCover) {
    /** The sides' shares of rows without a value may differ by this much, or by so many standard errors. */
    private static final double MISSING_GAP = 0.01;

    private static final double MISSING_SCORE = 4;

    /** Warns of whatever makes the comparison unfair. */
    static ComparedRows of(
            Source.Opened table,
            Subset subset,
            Cover where,
            String target,
            SideOptions options,
            ObservationOptions counting,
            MinCover minCover,
            Reporter reporter) {
        Primitives data = table.data();
        List<Cover> covers = options.covers(data);
        covers.forEach(side -> MidnightBounds.warn(options.texts(), side, reporter));
        long[] counts = data.count(List.of(
                where.semijoin(covers.getFirst()),
                where.semijoin(covers.getLast()),
                where.semijoin(covers.getFirst()).semijoin(covers.getLast()),
                where));
        for (int side = 0; side < covers.size(); side++) {
            if (counts[side] == 0) {
                throw emptySide(options, side, "has no rows");
            }
        }
        if (counts[2] == counts[0] && counts[2] == counts[1]) {
            throw Arguments.bad("the two sides are the same rows; give conditions that tell them apart");
        }
        if (counts[2] > 0) {
            reporter.warn("the two sides share " + Wording.count(counts[2], "row")
                    + ", which count on both and make the sides look more alike");
        }
        Cover either = counts[0] + counts[1] - counts[2] == counts[3] ? where : where.semijoin(Cover.union(covers));
        Observations observations = counting.of(table, either, reporter);
        Optional<Objective> summed = Objectives.meanBehindTotal(
                target.matches("(?i)\\s*count\\(\\s*\\*?\\s*\\)\\s*") ? "sum(1)" : target,
                either,
                observations,
                reporter);
        if (summed.isPresent() && options.areArms()) {
            throw Arguments.bad("the larger arm has the larger total; compare the mean, as in --target "
                    + Quoting.name(summed.get().label()));
        }
        Objective metric =
                summed.orElseGet(() -> Objectives.resolveOne(target, "compare", either, observations, reporter));
        TwoSides sides = new TwoSides(
                new Population(observations, metric), covers.getFirst(), covers.getLast(), summed.isPresent());
        for (int side = 0; side < covers.size(); side++) {
            if (sides.metric().estimate(covers.get(side)).isEmpty()) {
                throw emptySide(options, side, "has no value for the target");
            }
        }
        warnOfMissing(sides, counts, options.areArms(), data, reporter);
        UnitWarning.give(observations, metric, reporter);
        metric.warnings().forEach(reporter::warn);
        long least = minCover.of(metric.total().rows(), observations.scale());
        ComparedColumns columns = ComparedColumns.of(table, subset.namesColumns(), options.areArms(), sides, least);
        if (sides.isTotal()) {
            columns.clock()
                    .flatMap(clock -> PeriodLengths.of(clock, sides))
                    .ifPresent(lengths -> lengths.warnIfUnequal(reporter));
            columns.clock().ifPresent(clock -> PeriodGaps.warn(clock, sides, reporter));
        }
        return new ComparedRows(
                options,
                where,
                sides,
                summed.isPresent() ? "sum(" + RuleText.name(metric.label(), data.table()) + ")" : metric.label(),
                observations,
                columns,
                least);
    }

    /** A field that stopped being recorded looks like a real change. */
    private static void warnOfMissing(
            TwoSides sides, long[] rows, boolean areArms, Primitives data, Reporter reporter) {
        long[] present = data.count(
                List.of(sides.metric().rowsOf(sides.first()), sides.metric().rowsOf(sides.second())));
        double first = 1 - (double) present[0] / rows[0];
        double second = 1 - (double) present[1] / rows[1];
        double middle = (first + second) / 2;
        double error = Math.sqrt(middle * (1 - middle) * (1.0 / rows[0] + 1.0 / rows[1]));
        if (Math.abs(first - second) > Math.max(MISSING_GAP, MISSING_SCORE * error)) {
            reporter.warn("the target has no value in " + CellFormatter.percent(first)
                    + (areArms ? " of the control's rows and " : " of the earlier rows and ")
                    + CellFormatter.percent(second)
                    + (areArms ? " of the treatment's" : " of the later ones")
                    + "; those are left out, so check whether it was recorded alike");
        }
    }

    /** Whether a group has rows on a side, be it without a value for the target. */
    boolean hasRows(Cover group, int side) {
        return observations.table().count(List.of(where.semijoin(group).semijoin(sides.side(side))))[0] > 0;
    }

    private static AditException emptySide(SideOptions options, int side, String problem) {
        return new AditException(
                ErrorCode.BAD_INPUT,
                "the side of " + options.describe(side) + " " + problem + "; see the values with: adit distribution");
    }

    Optional<Attribute> clock() {
        return columns.clock();
    }

    CompareSettings settings(
            int width, int depth, int top, double alpha, Optional<Cover> heldOut, SearchMonitor monitor) {
        return new CompareSettings(
                columns.searched().attributes(), width, depth, top, minCover, alpha, heldOut, monitor);
    }

    TableInfo table() {
        return sides.metric().data().table();
    }

    boolean countsRows() {
        return sides.isTotal() && sides.objective().label().equals("1");
    }

    /** What a sentence starts with. */
    String title() {
        if (!sides.isTotal()) {
            return sides.objective().title();
        }
        return countsRows()
                ? "The number of rows"
                : "The total of " + sides.objective().label();
    }

    Field.Style style() {
        return sides.objective().valueStyle();
    }

    void addNotes(Result.Builder result) {
        Report.noteObservations(observations, result);
        columns.addNotes(result);
        result.summary("sides", options.inWords());
    }
}

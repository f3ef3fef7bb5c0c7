package org.adit.server.service.compare;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnType;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Reporter;
import org.adit.protocol.TableInfo;
import org.adit.protocol.Value;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Quoting;
import org.adit.protocol.primitives.Primitives;
import org.adit.protocol.result.Field;
import org.adit.protocol.result.Result;
import org.adit.server.formula.Formula;
import org.adit.server.formula.Formulas;
import org.adit.server.formula.Operation;
import org.adit.server.mining.Amounts;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.ColumnProfile;
import org.adit.server.mining.RuleText;
import org.adit.server.mining.compare.CompareSettings;
import org.adit.server.mining.compare.CountedTable;
import org.adit.server.mining.compare.SeparatingColumns;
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
import org.adit.server.service.search.SearchedColumns;
import org.adit.server.service.search.UnitWarning;
import org.adit.server.service.source.MidnightBounds;
import org.adit.server.service.source.ObservationOptions;
import org.adit.server.service.source.Source;
import org.adit.server.service.source.Subset;

/**
 * A target on the two sides of an open table, with the columns that may explain their difference.
 *
 * @param label names the target
 * @param separating the columns that merely tell the sides apart
 * @param measures the other results in a table that is counted already
 * @param clock the column that orders the rows in time, if there is one
 */
public record ComparedRows(
        SideOptions options,
        TwoSides sides,
        String label,
        Observations observations,
        SearchedColumns columns,
        List<String> separating,
        List<String> measures,
        Optional<Attribute> clock,
        long minCover) {
    /** Periods whose lengths differ by more than this share are not alike. */
    private static final double LENGTH_TOLERANCE = 0.02;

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
        Optional<Objective> summed = Objectives.meanBehindTotal(target, either, observations, reporter);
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
        UnitWarning.give(observations, metric, reporter);
        metric.warnings().forEach(reporter::warn);
        ComparedRows rows = withColumns(
                table,
                subset,
                options,
                sides,
                summed.isPresent() ? "sum(" + RuleText.name(metric.label(), data.table()) + ")" : metric.label(),
                observations,
                minCover.of(metric.total().rows(), observations.scale()));
        if (sides.isTotal()) {
            rows.clock().ifPresent(clock -> warnOfLengths(clock, sides, reporter));
        }
        return rows;
    }

    private static AditException emptySide(SideOptions options, int side, String problem) {
        return new AditException(
                ErrorCode.BAD_INPUT,
                "the side of " + options.describe(side) + " " + problem + "; see the values with: adit distribution");
    }

    private static ComparedRows withColumns(
            Source.Opened table,
            Subset subset,
            SideOptions options,
            TwoSides sides,
            String label,
            Observations observations,
            long minCover) {
        Primitives data = sides.metric().data();
        Set<String> choosing = Formulas.dependenciesOf(
                Stream.of(sides.first(), sides.second())
                        .flatMap(Cover::allConditions)
                        .map(Condition::column)
                        .filter(name -> !name.isEmpty())
                        .toList(),
                data);
        Set<String> reserved = new HashSet<>(sides.objective().columns());
        reserved.addAll(observations.columns());
        List<String> offered = table.columns().stream()
                .filter(name -> !choosing.contains(name))
                .toList();
        SearchedColumns all = SearchedColumns.of(
                data, new SearchedColumns.Choice(offered, subset.namesColumns(), List.of(), reserved, false), minCover);
        List<Attribute> separating = SeparatingColumns.among(
                Stream.concat(
                                all.attributes().stream(),
                                Attribute.of(data, all.identifiers()).stream().filter(Attribute::isOrdered))
                        .toList(),
                sides);
        List<String> names = Attribute.names(separating);
        // The month of such a date would only restate it in part.
        List<Attribute> attributes = all.attributes().stream()
                .filter(attribute -> !names.contains(attribute.name()))
                .filter(attribute -> !(Formulas.definitions(data).get(attribute.name()) instanceof Formula.Call call
                        && call.operation() == Operation.MONTH
                        && names.containsAll(call.columns())))
                .toList();
        List<Attribute> measures = subset.namesColumns()
                ? List.of()
                : CountedTable.measuresAmong(
                        attributes,
                        Stream.concat(Attribute.of(data, choosing).stream(), separating.stream())
                                .toList(),
                        sides);
        Optional<Attribute> clock = Stream.concat(
                        Attribute.of(data, choosing).stream()
                                .filter(attribute -> table.columns().contains(attribute.name())),
                        separating.stream())
                .filter(attribute -> attribute.column().type().isOrdered()
                        && attribute.column().distinct() > 2
                        && !options.areArms())
                .min(Comparator.comparing(
                                (Attribute attribute) -> attribute.column().type() == ColumnType.NUMBER)
                        .thenComparingLong(attribute -> -attribute.column().distinct()));
        return new ComparedRows(
                options,
                sides,
                label,
                observations,
                new SearchedColumns(
                        attributes.stream()
                                .filter(attribute -> !measures.contains(attribute))
                                .toList(),
                        all.identifiers(),
                        all.related(),
                        all.unusable()),
                names.stream()
                        .filter(name -> table.columns().contains(name)
                                && !all.identifiers().contains(name))
                        .toList(),
                Attribute.names(measures),
                clock,
                minCover);
    }

    private static void warnOfLengths(Attribute clock, TwoSides sides, Reporter reporter) {
        ColumnType type = clock.column().type();
        List<ColumnProfile> profiles = Stream.of(sides.first(), sides.second())
                .map(side -> ColumnProfile.of(
                                sides.metric().data(), sides.metric().rowsOf(side), List.of(clock.name()))
                        .getFirst())
                .toList();
        boolean isRunningNumber = type == ColumnType.NUMBER
                && clock.column().distinct() > sides.metric().data().table().rows() / 2;
        if (isRunningNumber || profiles.stream().anyMatch(profile -> profile.min() == null)) {
            return;
        }
        // The last value stands for as long a time as the others, so a span of dates counts both ends.
        double[] lengths = profiles.stream()
                .mapToDouble(profile -> {
                    double span = Amounts.of(requireNonNull(profile.max()))
                            .subtract(Amounts.of(requireNonNull(profile.min())))
                            .doubleValue();
                    long values = profile.column().distinct();
                    return type == ColumnType.NUMBER
                            ? (double) values
                            : type == ColumnType.DATE
                                    ? span + 1
                                    : span * values / Math.max(1, values - 1) / Value.Timestamp.MICROS_PER_DAY;
                })
                .toArray();
        if (Math.abs(lengths[0] - lengths[1]) > LENGTH_TOLERANCE * Math.max(lengths[0], lengths[1])) {
            DoubleFunction<String> spelled = length ->
                    CellFormatter.amount(length == Math.rint(length) ? (Number) (long) length : (Number) length);
            reporter.warn("the periods differ in length, with " + spelled.apply(lengths[0]) + " and "
                    + spelled.apply(lengths[1]) + (type == ColumnType.NUMBER ? " values of " : " days of ")
                    + clock.name()
                    + ", which alone changes a total; choose periods of one length, or compare the mean");
        }
    }

    CompareSettings settings(
            int width, int depth, int top, double alpha, Optional<Cover> heldOut, SearchMonitor monitor) {
        return new CompareSettings(columns.attributes(), width, depth, top, minCover, alpha, heldOut, monitor);
    }

    TableInfo table() {
        return sides.metric().data().table();
    }

    /** What a sentence starts with. */
    String title() {
        return sides.isTotal()
                ? "The total of " + sides.objective().label()
                : sides.objective().title();
    }

    Field.Style style() {
        return sides.objective().valueStyle();
    }

    void addNotes(Result.Builder result) {
        Report.noteObservations(observations, result);
        result.summary("identifiers", columns.identifiers()).summary("separating", separating);
        if (!separating.isEmpty()) {
            result.footnote("Left out, as they only tell the two sides apart: "
                    + Wording.list(separating, separating.size()) + ".");
        }
        if (!measures.isEmpty()) {
            result.summary("measures", measures)
                    .footnote("Left out, as the rows are counted already and these are results too: "
                            + Wording.list(measures, measures.size()) + ". To use one, name it in --columns.");
        }
        columns.addNotes(result);
    }
}

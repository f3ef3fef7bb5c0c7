package org.adit.server.service.compare;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.adit.protocol.ColumnType;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Primitives;
import org.adit.protocol.result.Result;
import org.adit.server.formula.Formula;
import org.adit.server.formula.Formulas;
import org.adit.server.formula.Operation;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.CalendarParts;
import org.adit.server.mining.compare.CountedTable;
import org.adit.server.mining.compare.OutcomeColumns;
import org.adit.server.mining.compare.SeparatingColumns;
import org.adit.server.mining.compare.TimeColumns;
import org.adit.server.mining.compare.TwoSides;
import org.adit.server.service.search.SearchedColumns;
import org.adit.server.service.source.Source;

/**
 * What each column is good for in a comparison.
 *
 * @param searched those that may explain the difference of the sides
 * @param separating those that merely tell the sides apart
 * @param measures the other results in a table that is counted already
 * @param outcomes those that restate the target
 * @param clock the one that orders the rows in time, if there is one
 */
record ComparedColumns(
        SearchedColumns searched,
        List<String> separating,
        List<String> measures,
        List<String> outcomes,
        Optional<Attribute> clock) {
    /** The days in which a part of the calendar comes round twice, less a little for rows that do not begin at midnight. */
    private static final Map<Operation, Double> TWO_ROUNDS =
            Map.of(Operation.HOUR, 1.5, Operation.WEEKDAY, 13.0, Operation.MONTH, 700.0);

    static ComparedColumns of(Source.Opened table, boolean areNamed, boolean areArms, TwoSides sides, long minCover) {
        Primitives data = sides.metric().data();
        Set<String> choosing = Formulas.dependenciesOf(
                Stream.of(sides.first(), sides.second())
                        .flatMap(Cover::allConditions)
                        .map(Condition::column)
                        .filter(name -> !name.isEmpty())
                        .toList(),
                data);
        Set<String> reserved = new HashSet<>(sides.objective().columns());
        reserved.addAll(sides.metric().observations().columns());
        List<String> offered = table.columns().stream()
                .filter(name -> !choosing.contains(name))
                .toList();
        SearchedColumns all = SearchedColumns.of(
                data, new SearchedColumns.Choice(offered, areNamed, List.of(), reserved, false), minCover);
        List<Attribute> chosenBy = Attribute.of(data, choosing);
        List<Attribute> clocks = chosenBy.stream()
                .filter(attribute -> !areArms && table.columns().contains(attribute.name()))
                .toList();
        List<Attribute> candidates = Stream.concat(
                        all.attributes().stream(), calendarOf(clocks, all.attributes(), choosing, sides))
                .toList();
        List<Attribute> separating = SeparatingColumns.among(
                Stream.concat(
                                candidates.stream(),
                                Attribute.of(data, all.identifiers()).stream().filter(Attribute::isOrdered))
                        .toList(),
                sides);
        List<Attribute> periods =
                Stream.concat(chosenBy.stream(), separating.stream()).toList();
        List<Attribute> attributes = candidates.stream()
                .filter(attribute -> !separating.contains(attribute) && !restatesTime(attribute, periods, table, sides))
                .toList();
        List<Attribute> measures = areNamed
                ? List.of()
                : CountedTable.measuresAmong(attributes, periods, sides).stream()
                        .filter(attribute -> table.columns().contains(attribute.name()))
                        .toList();
        List<Attribute> kinds = attributes.stream()
                .filter(attribute -> !measures.contains(attribute))
                .toList();
        List<String> outcomes = areNamed ? List.of() : OutcomeColumns.among(kinds, sides);
        return new ComparedColumns(
                new SearchedColumns(
                        kinds.stream()
                                .filter(attribute -> !outcomes.contains(attribute.name()))
                                .toList(),
                        all.identifiers(),
                        all.related(),
                        all.unusable()),
                Attribute.names(separating).stream()
                        .filter(name -> table.columns().contains(name)
                                && !all.identifiers().contains(name))
                        .toList(),
                Attribute.names(measures),
                outcomes,
                areArms ? Optional.empty() : finest(timesAmong(clocks, separating, sides)));
    }

    /** A number is a time if it is named like one, or if the sides were set apart by it. An id that happens to rise is none. */
    private static Stream<Attribute> timesAmong(List<Attribute> choosing, List<Attribute> separating, TwoSides sides) {
        List<Attribute> unnamed = choosing.stream()
                .filter(attribute -> attribute.column().type() == ColumnType.NUMBER && !TimeColumns.includes(attribute))
                .toList();
        return Stream.concat(
                Stream.concat(choosing.stream(), separating.stream()).filter(TimeColumns::includes),
                unnamed.isEmpty() ? Stream.empty() : SeparatingColumns.among(unnamed, sides).stream());
    }

    /** A time that chooses the sides is no cause, but its hour or its weekday may be. */
    private static Stream<Attribute> calendarOf(
            List<Attribute> clocks, List<Attribute> known, Set<String> choosing, TwoSides sides) {
        Map<String, Formula> definitions = Formulas.definitions(sides.metric().data());
        List<Formula> taken = Stream.concat(choosing.stream(), Attribute.names(known).stream())
                .filter(definitions::containsKey)
                .map(name -> requireNonNull(definitions.get(name)))
                .toList();
        List<Attribute> parts = CalendarParts.of(clocks, sides.metric().data());
        Map<String, Formula> withParts = Formulas.definitions(sides.metric().data());
        return parts.stream()
                .filter(part -> !taken.contains(withParts.get(part.name())))
                .map(CalendarParts::withWeekend);
    }

    /** In a single week, "on Saturday and Sunday" only says "since Saturday" less clearly. */
    private static boolean restatesTime(Attribute part, List<Attribute> periods, Source.Opened table, TwoSides sides) {
        return !table.columns().contains(part.name())
                && Formulas.definitions(sides.metric().data()).get(part.name()) instanceof Formula.Call call
                && periods.stream()
                        .filter(time -> call.columns().contains(time.name()))
                        .flatMap(time -> PeriodLengths.of(time, sides).stream())
                        .anyMatch(days -> days.after() < TWO_ROUNDS.getOrDefault(call.operation(), 0.0));
    }

    /** Times come before numbers. */
    private static Optional<Attribute> finest(Stream<Attribute> clocks) {
        return clocks.filter(attribute -> attribute.column().type().isOrdered()
                        && attribute.column().distinct() > 2)
                .min(Comparator.comparing(
                                (Attribute attribute) -> attribute.column().type() == ColumnType.NUMBER)
                        .thenComparingLong(attribute -> -attribute.column().distinct()));
    }

    void addNotes(Result.Builder result) {
        result.summary("identifiers", searched.identifiers()).summary("separating", separating);
        if (!separating.isEmpty()) {
            result.footnote("Left out, as they only tell the two sides apart: "
                    + Wording.list(separating, separating.size()) + ".");
        }
        if (!measures.isEmpty()) {
            result.summary("measures", measures)
                    .footnote("Left out, as they are measured along with the target and may be results too: "
                            + Wording.list(measures, measures.size()) + ". To use one, name it in --columns.");
        }
        if (!outcomes.isEmpty()) {
            result.summary("outcomes", outcomes)
                    .footnote("Left out, as they give the target away: " + Wording.list(outcomes, outcomes.size())
                            + ". To use one, name it in --columns.");
        }
        searched.addNotes(result);
    }
}

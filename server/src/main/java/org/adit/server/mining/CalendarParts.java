package org.adit.server.mining;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ColumnType;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.primitives.Bins;
import org.adit.protocol.primitives.Primitives;
import org.adit.server.formula.Formula;
import org.adit.server.formula.Formulas;
import org.adit.server.formula.Operation;

/** The weekday, the month and the hour of dates and times, as further columns to search. */
public final class CalendarParts {
    private static final List<Value> WEEKEND = List.of(Value.of("sat"), Value.of("sun"));

    /** A part is tried once the column spans this many days. Before that, a cut of the column says the same. */
    private static final Map<Operation, Integer> LEAST_DAYS =
            Map.of(Operation.WEEKDAY, 7, Operation.MONTH, 60, Operation.HOUR, 0);

    private CalendarParts() {}

    /** Derives the parts of these attributes. A table that cannot derive columns has none. */
    public static List<Attribute> of(List<Attribute> attributes, Primitives data) {
        if (!Formulas.canDerive(data)) {
            return List.of();
        }
        Map<String, Formula> definitions = Formulas.definitions(data);
        List<Formula> parts = attributes.stream()
                .flatMap(CalendarParts::partsOf)
                .filter(part -> attributes.stream()
                        .noneMatch(known -> part.equals(definitions.get(known.name()))
                                || part.toString().equals(known.name())))
                .toList();
        return Attribute.of(
                data,
                Formulas.columns(parts, data).stream()
                        .filter(column -> column.distinct() > 1)
                        .map(ColumnInfo::name)
                        .toList());
    }

    private static Stream<Formula> partsOf(Attribute attribute) {
        ColumnType type = attribute.column().type();
        List<Operation> parts = switch (type) {
            case DATE -> List.of(Operation.WEEKDAY, Operation.MONTH);
            case TIMESTAMP -> List.of(Operation.WEEKDAY, Operation.MONTH, Operation.HOUR);
            case TIME -> List.of(Operation.HOUR);
            default -> List.of();
        };
        List<Bins.Range> ranges = attribute.bins().ranges();
        if (parts.isEmpty() || ranges.isEmpty()) {
            return Stream.empty();
        }
        double days = Amounts.of(ranges.getLast().high())
                        .subtract(Amounts.of(ranges.getFirst().low()))
                        .doubleValue()
                / (type == ColumnType.DATE ? 1 : Value.Timestamp.MICROS_PER_DAY);
        return parts.stream()
                .filter(part -> days >= requireNonNull(LEAST_DAYS.get(part)))
                .map(part -> Formula.Call.of(part, new Formula.Column(attribute.name(), type)));
    }

    /** Gives a column of weekdays the weekend and the working days as conditions. */
    public static Attribute withWeekend(Attribute attribute) {
        boolean holdsWeekdays = attribute.takesSets()
                && attribute.bins().ranges().stream()
                        .allMatch(
                                range -> Operation.WEEKDAYS.contains(range.low().toString()));
        return holdsWeekdays
                ? new Attribute(
                        attribute.column(),
                        attribute.bins(),
                        false,
                        List.of(
                                new Condition(attribute.name(), Operator.IN, WEEKEND),
                                new Condition(attribute.name(), Operator.NOT_IN, WEEKEND)))
                : attribute;
    }
}

package org.adit.server.service.rules;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.adit.protocol.ColumnType;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Quoting;
import org.adit.protocol.primitives.Primitives;
import org.adit.server.formula.Formula;
import org.adit.server.formula.Formulas;
import org.adit.server.formula.Operation;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.objective.Objective;
import org.adit.server.service.search.SearchedColumns;

/** Says what a reader must know of a target that is an expression: its unit, and what it kept out of the search. */
final class TargetNotes {
    private TargetNotes() {}

    static List<String> of(Objective target, SearchedColumns columns, Primitives data) {
        List<String> own = target.columns().stream().sorted().toList();
        Set<String> searched = Formulas.inputsOf(Attribute.names(columns.attributes()), data);
        return Stream.concat(
                        own.stream().flatMap(column -> unitOf(column, data).stream()),
                        untriedDate(own, searched, data).or(() -> untriedInputs(own, searched, data)).stream())
                .toList();
    }

    private static Optional<String> unitOf(String column, Primitives data) {
        if (!(Formulas.definitions(data).get(column) instanceof Formula.Call call)
                || call.operation() != Operation.SUBTRACT
                || call.type() != ColumnType.NUMBER
                || call.first().type() == ColumnType.NUMBER) {
            return Optional.empty();
        }
        return Optional.of(column + " is in days"
                + (call.first().type() == ColumnType.TIME ? ", and below 0 where it spans midnight." : "."));
    }

    /** The date from which a target such as closed - opened counts, whose weekday may well matter. */
    private static Optional<String> untriedDate(List<String> own, Set<String> searched, Primitives data) {
        List<String> dates = Formulas.inputsOf(own, data).stream()
                .filter(name -> data.table()
                        .findColumn(name)
                        .filter(column -> column.type() == ColumnType.DATE || column.type() == ColumnType.TIMESTAMP)
                        .isPresent())
                .toList();
        return dates.size() == 2 && !searched.contains(dates.getLast())
                ? Optional.of("No part of " + dates.getLast()
                        + " was tried, as the target is made of it. To try one, give --derive 'weekday = weekday("
                        + Quoting.name(dates.getLast()) + ")' --require weekday.")
                : Optional.empty();
    }

    /** A model may be wrong for just one label, and a price per area may fall with the area. */
    private static Optional<String> untriedInputs(List<String> own, Set<String> searched, Primitives data) {
        if (own.size() != 1 || !Formulas.isUnnamed(own.getFirst(), Formulas.definitions(data))) {
            return Optional.empty();
        }
        Set<String> inputs = Formulas.inputsOf(own, data);
        List<String> untried =
                inputs.stream().filter(name -> !searched.contains(name)).toList();
        return inputs.size() < 2 || untried.isEmpty()
                ? Optional.empty()
                : Optional.of("Left out, as the target is made of them: " + Wording.list(untried, untried.size())
                        + ". To use one, name it in --require.");
    }
}

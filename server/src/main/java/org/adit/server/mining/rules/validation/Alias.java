package org.adit.server.mining.rules.validation;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.HistogramRequest;
import org.adit.server.formula.Formula;
import org.adit.server.formula.Formulas;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.objective.Population;

/**
 * A condition on another column that could stand for one of a rule's, as it gives nearly the same rows.
 *
 * @param similarity the share of the two rules' rows that are in both
 */
public record Alias(Condition original, Condition alternative, double similarity) {
    /** The rows that only one of the two has may be this part of the rule's rows, and of those that the condition turns away. */
    private static final double MAX_DIFFERENCE = 0.2;

    /** The best for each of the rule's conditions that has one. */
    static List<Alias> of(Population rows, Cover rule, List<Attribute> attributes) {
        Set<String> tested = Formulas.inputsOf(
                rule.conditions().stream().map(Condition::column).toList(), rows.data());
        Map<String, Formula> definitions = Formulas.definitions(rows.data());
        // The hour of a time that the rule tests would only restate it.
        List<Attribute> others = attributes.stream()
                .filter(attribute ->
                        rule.conditions().stream().noneMatch(own -> own.column().equals(attribute.name())))
                .filter(attribute -> (definitions.containsKey(attribute.name())
                                && !Formulas.isUnnamed(attribute.name(), definitions))
                        || Collections.disjoint(tested, Formulas.inputsOf(List.of(attribute.name()), rows.data())))
                .toList();
        List<Cover> covers = Stream.concat(
                        Stream.of(rule),
                        rule.conditions().stream().map(condition -> rule.without(Cover.select(condition))))
                .toList();
        // With the search's own lanes, most of these histograms are kept already.
        List<List<Histogram>> histograms = rows.data()
                .histograms(
                        covers.stream()
                                .map(cover -> new HistogramRequest(rows.rowsOf(cover), Attribute.names(others)))
                                .toList(),
                        rows.lanes());
        return IntStream.range(0, rule.conditions().size())
                .boxed()
                .flatMap(at -> IntStream.range(0, others.size())
                        .boxed()
                        .flatMap(column -> on(
                                others.get(column),
                                rule.conditions().get(at),
                                histograms.get(at + 1).get(column),
                                histograms.getFirst().get(column)))
                        .max(Comparator.comparingDouble(Alias::similarity))
                        .stream())
                .toList();
    }

    private static Stream<Alias> on(Attribute attribute, Condition original, Histogram around, Histogram inside) {
        long size = inside.totalCount();
        double allowed = MAX_DIFFERENCE * Math.min(size, around.totalCount() - size);
        return ConditionCounts.of(attribute, around, inside).stream()
                .filter(other -> size + other.inAll() - 2 * other.inGroup() <= allowed && other.inGroup() > 0)
                .map(other -> new Alias(
                        original,
                        other.condition().get(),
                        (double) other.inGroup() / (size + other.inAll() - other.inGroup())));
    }
}

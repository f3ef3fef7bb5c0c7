package org.adit.server.mining.rules.validation;

import java.util.ArrayList;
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
import org.adit.server.runtime.Batches;

/**
 * A condition on another column that could stand for one of a rule's, as it gives nearly the same rows.
 *
 * @param similarity the share of the two rules' rows that are in both
 */
public record Alias(Condition original, Condition alternative, double similarity) {
    /** The rows that only one of the two has may be this part of the rule's rows, and of those that the condition turns away. */
    private static final double MAX_DIFFERENCE = 0.2;
    /** The rules of one call times their columns, which bounds the memory on a wide table. */
    private static final int COLUMNS_PER_CALL = 1024;

    /** For each rule, the best for each of its conditions that has one. */
    static List<List<Alias>> of(Population rows, List<Cover> rules, List<Attribute> attributes) {
        List<List<Alias>> aliases = new ArrayList<>();
        for (List<Cover> batch : Batches.of(rules, Math.max(1, COLUMNS_PER_CALL / Math.max(1, attributes.size())))) {
            List<List<Attribute>> others = batch.stream()
                    .map(rule -> untestedBy(rule, rows, attributes))
                    .toList();
            List<HistogramRequest> requests = new ArrayList<>();
            for (int i = 0; i < batch.size(); i++) {
                Cover rule = batch.get(i);
                List<String> names = Attribute.names(others.get(i));
                requests.add(new HistogramRequest(rows.rowsOf(rule), names));
                rule.conditions()
                        .forEach(condition -> requests.add(
                                new HistogramRequest(rows.rowsOf(rule.without(Cover.select(condition))), names)));
            }
            // With the search's own lanes, most of these histograms are kept already.
            List<List<Histogram>> histograms = rows.data().histograms(requests, rows.lanes());
            for (int i = 0, first = 0;
                    i < batch.size();
                    first += 1 + batch.get(i++).conditions().size()) {
                aliases.add(best(batch.get(i), others.get(i), histograms.subList(first, histograms.size())));
            }
        }
        return aliases;
    }

    private static List<Attribute> untestedBy(Cover rule, Population rows, List<Attribute> attributes) {
        Set<String> tested = Formulas.inputsOf(
                rule.conditions().stream().map(Condition::column).toList(), rows.data());
        Map<String, Formula> definitions = Formulas.definitions(rows.data());
        // The hour of a time that the rule tests would only restate it.
        return attributes.stream()
                .filter(attribute ->
                        rule.conditions().stream().noneMatch(own -> own.column().equals(attribute.name())))
                .filter(attribute -> (definitions.containsKey(attribute.name())
                                && !Formulas.isUnnamed(attribute.name(), definitions))
                        || Collections.disjoint(tested, Formulas.inputsOf(List.of(attribute.name()), rows.data())))
                .toList();
    }

    /** The histograms start with those of the rule, and then of the rule without each condition. */
    private static List<Alias> best(Cover rule, List<Attribute> others, List<List<Histogram>> histograms) {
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

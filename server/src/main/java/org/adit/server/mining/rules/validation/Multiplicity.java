package org.adit.server.mining.rules.validation;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.rules.SearchSettings;
import org.adit.server.mining.rules.search.RuleSearch;

/**
 * How many others a rule was chosen from, which is what its p-value is multiplied by. This is a weighted Bonferroni
 * bound over every rule that could be written, so it holds for any search: half of the level goes to rules of one
 * condition, a quarter to those of two and so on, and each column gets an equal part to divide among its conditions.
 */
public final class Multiplicity {
    /** Neighbouring cuts share most of their rows. At z = 5, all cuts count like z^2 ln(N / n) independent ones. */
    private static final double CUTS_PER_LOG = 25;

    private final Map<String, Attribute> columns = new HashMap<>();
    private final SearchSettings settings;
    private final double groups;
    private final int searches;

    /** {@code searches} share the level: one for each class and direction. */
    public Multiplicity(RuleSearch search, int searches) {
        search.attributes().forEach(attribute -> columns.put(attribute.name(), attribute));
        this.settings = search.settings();
        this.groups = Math.max(2, (double) search.population().compared().rows() / search.minCover());
        this.searches = searches;
    }

    private double of(Condition condition) {
        Attribute attribute = requireNonNull(columns.get(condition.column()));
        ColumnInfo column = attribute.column();
        double values = (double) column.distinct();
        double missing = column.missing() > 0 ? 1 : 0;
        if (attribute.isOrdered()) {
            return columns.size()
                    * (2 * Math.max(0.5, Math.min(values - 1 + missing, CUTS_PER_LOG * Math.log(groups))) + missing);
        }
        double kinds = 1
                + settings.extras().stream()
                        .filter(extra -> extra != SearchSettings.Extra.INTERVAL)
                        .count();
        double choices = (condition.operator() == Operator.EQUAL ? Math.min(values, groups) : values)
                + missing
                + attribute.sets().size();
        // A set is one of those with as many values, and its size one of all sizes.
        for (int i = 0;
                condition.operator() == Operator.IN
                        && !attribute.sets().contains(condition)
                        && i < condition.values().size();
                i++) {
            choices *= (values - i) / (i + 1);
        }
        return columns.size() * kinds * choices;
    }

    /** For the test of a rule against all other rows. */
    public double ofRule(Cover rule) {
        double count = searches;
        for (int i = 0; i < rule.conditions().size(); i++) {
            count *= Math.max(1, 2 * of(rule.conditions().get(i)) / (i + 1));
        }
        return Math.min(count, Double.MAX_VALUE);
    }

    /** For the test of what a condition adds to a rule, which was one of about as many as the width. */
    public double ofAddition(Condition condition) {
        return of(condition) * settings.width() * searches;
    }

    /** For the test of the rows that a rule adds to better ones. */
    double ofNovelty(Cover rule) {
        return Math.min(
                ofRule(rule),
                rule.conditions().stream().mapToDouble(this::ofAddition).max().orElse(1));
    }
}

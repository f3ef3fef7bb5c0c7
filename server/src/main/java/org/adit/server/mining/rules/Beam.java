package org.adit.server.mining.rules;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.adit.protocol.condition.Condition;

/** The rules being extended in one direction, and the race to be among the next. Any thread may offer. */
final class Beam {
    private final Scorer scorer;
    private final Leaders answer;
    private final Map<Long, List<Rule>> extendedBySize = new HashMap<>();
    private List<Rule> rules;
    private Leaders next = new Leaders(0, 0);

    Beam(Scorer scorer, Rule root, Leaders answer) {
        this.scorer = scorer;
        this.answer = answer;
        this.rules = List.of(root);
    }

    Scorer scorer() {
        return scorer;
    }

    List<Rule> rules() {
        return rules;
    }

    /** Starts a level from which this many rules will go on. */
    void startLevel(int width) {
        rules.forEach(rule -> extendedBySize
                .computeIfAbsent(rule.rows(), size -> new ArrayList<>())
                .add(rule));
        next = new Leaders(width, Double.NEGATIVE_INFINITY);
    }

    void finishLevel() {
        rules = next.best();
    }

    /** An extension with a lower score can enter neither the answer nor the next beam. */
    double threshold() {
        return Math.min(answer.threshold(), next.threshold());
    }

    /** Offers an extension. Its condition is made only if the score can matter. */
    void offer(Rule parent, Supplier<Condition> condition, long rows, long sum, double score) {
        if (score < threshold()) {
            return;
        }
        Rule rule = new Rule(parent.cover().and(condition.get()), rows, sum, score);
        answer.offer(rule);
        if (extendedBySize.getOrDefault(rows, List.of()).stream().noneMatch(rule::restates)) {
            next.offer(rule);
        }
    }
}

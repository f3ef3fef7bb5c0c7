package org.adit.server.mining.rules.search;

import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.TreeSet;
import org.adit.server.mining.rules.Rule;

/**
 * The best rules offered so far, without any that restates a better one. The outcome does not depend on the order of
 * the offers. Any thread may call.
 *
 * <p>Restatements have equal figures, so rules are kept in groups of equal figures. Each group yields at least one
 * rule, which makes the last of {@code size} groups a threshold that can only rise.
 */
public final class TopRules implements RuleSink {
    /** Room for restatements in a group beyond the rules wanted. Ties past that, as among identifiers, are dropped. */
    private static final int SPARE_TIES = 1024;

    private final int size;
    private final TreeMap<Rule, TreeSet<Rule>> groups = new TreeMap<>(Rule::compareFigures);
    private volatile double threshold;

    /** Keeps up to {@code size} rules with a score of at least {@code floor}. */
    public TopRules(int size, double floor) {
        this.size = size;
        this.threshold = size == 0 ? Double.POSITIVE_INFINITY : floor;
    }

    @Override
    public double threshold() {
        return threshold;
    }

    @Override
    public synchronized void offer(Rule rule) {
        if (rule.score() < threshold) {
            return;
        }
        TreeSet<Rule> ties = groups.computeIfAbsent(rule, figures -> new TreeSet<>());
        ties.add(rule);
        if (ties.size() > size + SPARE_TIES) {
            ties.pollLast();
        }
        if (groups.size() > size) {
            groups.pollLastEntry();
        }
        if (groups.size() == size) {
            threshold = groups.lastKey().score();
        }
    }

    public synchronized List<Rule> best() {
        List<Rule> best = new ArrayList<>();
        for (TreeSet<Rule> ties : groups.values()) {
            for (Rule rule : ties) {
                if (best.size() == size) {
                    return best;
                }
                if (ties.headSet(rule).stream().noneMatch(rule::restates)) {
                    best.add(rule);
                }
            }
        }
        return best;
    }
}

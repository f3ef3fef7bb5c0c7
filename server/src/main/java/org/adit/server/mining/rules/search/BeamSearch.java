package org.adit.server.mining.rules.search;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Limits;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.condition.Quoting;
import org.adit.server.mining.rules.Rule;
import org.adit.server.mining.rules.SearchSettings;
import org.adit.server.runtime.Batches;

/** Extends the best rules of each level by one condition. An instance runs once. */
final class BeamSearch implements RuleSink {
    /** In a diverse beam, the children of one rule take at most this part of the places. */
    private static final int FAMILIES = 4;

    private static final double WEAKEST_SHARE = 0.1;

    private final RuleSearch search;
    private final SearchSettings settings;
    private final int wanted;
    private final boolean diverse;
    private final TopRules answer;
    private final Map<Long, List<Rule>> extendedBySize = new HashMap<>();
    private TopRules next = new TopRules(0, 0);

    /** A {@code diverse} search returns the beam of every level, and any other the {@code wanted} best rules. */
    BeamSearch(RuleSearch search, int wanted, boolean diverse) {
        this.search = search;
        this.settings = search.settings();
        this.wanted = wanted;
        this.diverse = diverse;
        this.answer = new TopRules(wanted, Double.MIN_VALUE);
    }

    List<Rule> run() {
        List<Rule> beams = new ArrayList<>();
        List<Rule> beam = List.of(search.root());
        for (int level = 1; level <= settings.depth() && !beam.isEmpty(); level++) {
            beam = extend(beam, level);
            beams.addAll(beam);
            search.monitor()
                    .reached(new SearchMonitor.Beam(search.sign(), level, beam.isEmpty() ? answer.best() : beam));
            search.monitor().progress("Searching", level, settings.depth());
        }
        return diverse ? beams : answer.best();
    }

    private List<Rule> extend(List<Rule> beam, int level) {
        boolean last = level == settings.depth();
        boolean full = !last && level <= settings.method().fullLevels();
        int width = full ? Limits.MAX_FULL_LEVEL_RULES + 1 : last && !diverse ? 0 : settings.width();
        beam.forEach(rule -> extendedBySize
                .computeIfAbsent(rule.rows(), size -> new ArrayList<>())
                .add(rule));
        next = new TopRules(
                diverse ? 2 * width : width, diverse && !full ? floorFor(beam, level) : Double.NEGATIVE_INFINITY);
        int given = settings.method().maxChildren();
        int maxChildren =
                full ? 0 : given > 0 || !diverse || level == 1 ? given : Math.max(2, Math.ceilDiv(width, FAMILIES));
        search.monitor().level(level, () -> {
            long extended = 0;
            for (List<Rule> batch : Batches.of(beam, Extensions.batchSize(search))) {
                if (level == 1 || !search.monitor().mustStop()) {
                    extendBatch(batch, level, maxChildren, Math.max(width, wanted), diverse && !full && level > 1);
                    extended += batch.size();
                }
            }
            return extended;
        });
        List<Rule> best = next.best();
        if (full && best.size() >= width) {
            throw new AditException(
                    ErrorCode.LIMIT,
                    "level " + level + " has more than " + Wording.count(Limits.MAX_FULL_LEVEL_RULES, "rule")
                            + " to expand; lower --full-levels, or raise --min-cover");
        }
        Set<List<String>> shapes = new HashSet<>();
        return diverse && !full
                ? best.stream()
                        .filter(rule -> shapes.add(shapeOf(rule)))
                        .limit(width)
                        .toList()
                : best;
    }

    /** Far weaker rules wait for a later search, in the rows that the strong ones leave. */
    private double floorFor(List<Rule> beam, int level) {
        double best = level > 1
                ? beam.getFirst().score()
                : search.bestSingle(settings.quality()).map(Rule::score).orElse(0.0);
        return best > 0 && settings.required().isEmpty() ? WEAKEST_SHARE * best : Double.NEGATIVE_INFINITY;
    }

    private void extendBatch(List<Rule> rules, int level, int maxChildren, int kept, boolean selective) {
        List<TopRules> families = new ArrayList<>();
        List<ParentRule> parents = new ArrayList<>();
        for (Rule rule : rules) {
            if (maxChildren > 0) {
                families.add(new TopRules(maxChildren, threshold()));
            }
            parents.add(new ParentRule(
                    search,
                    search.scorer(),
                    rule,
                    search.attributesFor(rule.cover(), settings.depth() - level + 1),
                    maxChildren > 0 ? families.getLast() : this,
                    selective));
        }
        new Extensions(search).offer(parents, kept);
        families.forEach(family -> family.best().forEach(this::offer));
    }

    /** What rules have in common that differ only in where they cut. */
    private static List<String> shapeOf(Rule rule) {
        return rule.cover().conditions().stream()
                .map(condition -> condition.operator() == Operator.AT_MOST || condition.operator() == Operator.AT_LEAST
                        ? Quoting.name(condition.column())
                                + condition.operator().symbol()
                        : condition.toString())
                .toList();
    }

    /** An extension with a lower score can enter neither the answer nor the next beam. */
    @Override
    public double threshold() {
        return Math.min(answer.threshold(), next.threshold());
    }

    @Override
    public void offer(Rule rule) {
        if (search.allows(rule)) {
            answer.offer(rule);
        }
        if (extendedBySize.getOrDefault(rule.rows(), List.of()).stream().noneMatch(rule::restates)) {
            next.offer(rule);
        }
    }
}

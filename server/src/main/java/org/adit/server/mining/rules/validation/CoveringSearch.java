package org.adit.server.mining.rules.validation;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.adit.protocol.condition.Cover;
import org.adit.server.mining.objective.Population;
import org.adit.server.mining.objective.quality.Qualities;
import org.adit.server.mining.rules.Rule;
import org.adit.server.mining.rules.search.RuleSearch;
import org.apache.commons.statistics.distribution.NormalDistribution;

/** Searches in one direction until the rows that no finding covers have nothing more to show. */
final class CoveringSearch {

    private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);

    private final RuleSearch search;
    private final Population sampled;

    /** Rules are looked for in the sample, and counted in all of the search's rows. */
    CoveringSearch(RuleSearch search, Cover sample) {
        this.search = search;
        this.sampled = search.population().within(sample);
    }

    /** The search, in this part of the sample. */
    private RuleSearch inSample(Cover part) {
        Population whole = search.population();

        return search.in(sampled.within(part), scaled(search.minCover(), sampled, whole), search.monitor());
    }

    static long scaled(long rows, Population part, Population whole) {
        return Math.max(
                1,
                Math.round((double) rows
                        * part.compared().rows()
                        / whole.compared().rows()));
    }

    List<Rule> plainBest() {
        RuleSearch round = inSample(Cover.ALL);
        int top = search.settings().top();
        // The order in a sample is not quite that in all rows, so it hands over some more.
        return recount(round, round.best(sampled.equals(search.population()) ? top : 2 * top));
    }

    List<FindingSelector.Chosen> findings(Checks checks) {
        Multiplicity multiplicity = new Multiplicity(search, checks.searches());
        FindingSelector selection = new FindingSelector(search, multiplicity, checks.alpha());
        Set<Cover> searched = new HashSet<>();
        while (selection.chosen().size() < search.settings().top() && searched.add(selection.rest())) {
            boolean first = searched.size() == 1;
            if (!first && search.monitor().mustStop()) {
                break;
            }
            RuleSearch round = inSample(selection.rest());
            boolean worthwhile = round.population().varies()
                    && (first
                            || round.bestSingle(Qualities.Z)
                                    .filter(rule ->
                                            NORMAL.survivalProbability(rule.score()) * multiplicity.ofRule(rule.cover())
                                                    <= checks.alpha())
                                    .isPresent());
            if (!worthwhile) {
                return selection.chosen();
            }
            selection.consider(recount(round, round.candidates()));
            // What stands out in the rest may be too broad to stand out overall, so aim higher.
            if (!first
                    && searched.contains(selection.rest())
                    && !search.monitor().mustStop()) {
                RuleSearch stricter = round.in(round.population().against(sampled), round.minCover(), round.monitor());
                selection.consider(recount(stricter, stricter.candidates()));
            }
        }
        return selection.withOverlapping();
    }

    private List<Rule> recount(RuleSearch round, List<Rule> rules) {
        return round.population().equals(search.population())
                ? rules
                : search.rules(rules.stream()
                        .filter(rule -> rule.score() > 0)
                        .map(Rule::cover)
                        .toList());
    }
}

package org.adit.server.mining.rules.trust;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.adit.protocol.condition.Cover;
import org.adit.server.mining.rules.Population;
import org.adit.server.mining.rules.Rule;
import org.adit.server.mining.rules.quality.Qualities;
import org.adit.server.mining.rules.search.Search;

/** Searches in one direction until the rows that no finding covers have nothing more to show. */
final class Rounds {

    private final Search search;
    private final Population sampled;

    /** Rules are looked for in the sample, and counted in all of the search's rows. */
    Rounds(Search search, Cover sample) {
        this.search = search;
        this.sampled = search.population().within(sample);
    }

    /** The search, in this part of the sample. */
    private Search inSample(Cover part) {
        Population whole = search.population();

        return search.in(sampled.within(part), scaled(search.minCover(), sampled, whole), search.watch());
    }

    static long scaled(long rows, Population part, Population whole) {
        return Math.max(
                1,
                Math.round((double) rows
                        * part.baseline().rows()
                        / whole.baseline().rows()));
    }

    List<Rule> plainBest() {
        Search round = inSample(Cover.ALL);
        int top = search.settings().top();
        // The order in a sample is not quite that in all rows, so it hands over some more.
        return recount(round, round.best(sampled.equals(search.population()) ? top : 2 * top));
    }

    List<Selection.Chosen> findings(Evidence evidence, Checks checks) {
        Multiplicity multiplicity = new Multiplicity(search, checks.searches());
        Selection selection = new Selection(search, evidence, multiplicity, checks.alpha());
        Set<Cover> searched = new HashSet<>();
        while (selection.chosen().size() < search.settings().top() && searched.add(selection.rest())) {
            boolean first = searched.size() == 1;
            if (!first && search.watch().mustStop()) {
                break;
            }
            Search round = inSample(selection.rest());
            boolean worthwhile = round.population().varies()
                    && (first
                            || round.bestSingle(Qualities.Z)
                                    .filter(rule -> Evidence.tailOf(rule.score()) * multiplicity.ofRule(rule.cover())
                                            <= checks.alpha())
                                    .isPresent());
            if (!worthwhile) {
                return selection.chosen();
            }
            selection.consider(recount(round, round.candidates()));
            // What stands out in the rest may be too broad to stand out overall, so aim higher.
            if (!first && searched.contains(selection.rest()) && !search.watch().mustStop()) {
                Search stricter = round.in(round.population().against(sampled), round.minCover(), round.watch());
                selection.consider(recount(stricter, stricter.candidates()));
            }
        }
        return selection.withOverlapping();
    }

    private List<Rule> recount(Search round, List<Rule> rules) {
        return round.population().equals(search.population())
                ? rules
                : search.rules(rules.stream()
                        .filter(rule -> rule.score() > 0)
                        .map(Rule::cover)
                        .toList());
    }
}

package org.adit.server.service.patterns;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.adit.protocol.Wording;
import org.adit.protocol.result.Field;
import org.adit.protocol.result.Result;
import org.adit.protocol.result.Rows;
import org.adit.server.mining.patterns.associations.Contingency;
import org.adit.server.mining.patterns.associations.Ranking;
import org.adit.server.mining.patterns.associations.RuleFinder;
import org.adit.server.mining.patterns.associations.TestedRule;
import org.adit.server.present.CellFormatter;
import org.jspecify.annotations.Nullable;

/** The association rules that hold beyond chance, as a result. It starts with the fields of {@link AssociationReport}. */
final class TestedRulesReport {
    static final List<Field> FIELDS = Stream.concat(
                    AssociationReport.FIELDS.stream()
                            .map(field -> field.name().equals("p") ? new Field("p", "p alone", field.style()) : field),
                    Stream.of(
                            new Field("consequent_support", "usual", Field.Style.PERCENT),
                            new Field("p_value", "p", Field.Style.P_VALUE)))
            .toList();
    static final List<String> COLUMNS = FIELDS.stream().map(Field::name).toList();
    private static final Set<String> DETAILS = Set.of("support", "leverage", "conviction", "p");

    private TestedRulesReport() {}

    static Result of(BasketFindings.TestedRules found, Result.Builder result) {
        Shortlist<TestedRule> list = found.list();
        PatternReport common = new PatternReport(found.baskets(), found.minCount());
        common.introduce(result);
        boolean isListed = list.listing().listsRows();
        if (isListed && !list.shown().isEmpty()) {
            result.headline(sentence(list.shown().getFirst(), found));
        }
        list.introduce(
                "rule",
                common.size(),
                found.ranking() == Ranking.P ? "the clearest first" : "by " + found.ranking(),
                result);
        if (isListed && !list.shown().isEmpty()) {
            result.footnote("confidence: the share of the antecedent's baskets that hold the consequent.")
                    .footnote("usual: the share of all baskets that hold it. lift: confidence divided by usual.")
                    .footnote("p: allows for all the rules that were tried"
                            + (found.search().allowsForSizes()
                                    ? ", and for large baskets holding more of everything."
                                    : "."));
        }
        tellLimits(found.search(), result);
        common.close(list, "rule", result);
        if (!isListed) {
            return result.build();
        }
        FIELDS.forEach(field -> result.field(
                field.name(),
                field.heading(),
                DETAILS.contains(field.name()) ? found.details().style(field.style()) : field.style()));
        return result.build(rows(found));
    }

    /** Such as "Of the 318 baskets with toast, 70.4% hold coffee, against 47.5% of all baskets." */
    private static String sentence(TestedRule rule, BasketFindings.TestedRules found) {
        Contingency counts = rule.counts();
        return "Of the " + Wording.count(counts.antecedent(), "basket") + " with "
                + String.join(" and ", namesOf(rule.antecedent(), found)) + ", "
                + CellFormatter.percent(counts.confidence())
                + (found.context().get(rule.consequent()) ? " have " : " hold ")
                + found.names().get(rule.consequent()) + ", against " + CellFormatter.percent(usual(counts))
                + " of all baskets.";
    }

    private static void tellLimits(RuleFinder.Outcome search, Result.Builder result) {
        if (search.unsearchedLength() > 0) {
            result.footnote(
                            "Rules of " + search.unsearchedLength() + " or more items were tried only from "
                                    + Wording.count(search.unsearchedBelow(), "basket")
                                    + " up, as the rarer ones are too many. If a few huge baskets make them so, leave those out with --where.")
                    .summary("unsearched_length", (long) search.unsearchedLength())
                    .summary("unsearched_below", (long) search.unsearchedBelow());
        }
        if (search.isCut()) {
            result.footnote(
                    "So many rules passed their tests that only the clearest were compared; there may be more.");
        }
    }

    static Iterable<List<@Nullable Object>> rows(BasketFindings.TestedRules found) {
        return Rows.map(found.list().shown(), rule -> {
            List<@Nullable Object> cells = new ArrayList<>(AssociationReport.cells(
                    namesOf(rule.antecedent(), found), namesOf(List.of(rule.consequent()), found), rule.counts()));
            cells.add(usual(rule.counts()));
            cells.add(Math.exp(rule.logP()));
            return cells;
        });
    }

    private static double usual(Contingency counts) {
        return (double) counts.consequent() / counts.baskets();
    }

    private static List<String> namesOf(List<Integer> items, BasketFindings.TestedRules found) {
        return items.stream().map(found.names()::get).toList();
    }
}

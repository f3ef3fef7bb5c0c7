package org.adit.server.service.patterns;

import java.util.List;
import org.adit.protocol.result.Field;
import org.adit.protocol.result.Result;
import org.adit.protocol.result.Rows;
import org.adit.server.mining.patterns.associations.Contingency;
import org.jspecify.annotations.Nullable;

/** Association rules as a result. */
final class AssociationReport {
    static final List<Field> FIELDS = List.of(
            Field.of("antecedent", Field.Style.ITEMS),
            Field.of("consequent", Field.Style.ITEMS),
            Field.of("count", Field.Style.COUNT),
            Field.of("support", Field.Style.PERCENT),
            Field.of("confidence", Field.Style.PERCENT),
            Field.of("lift", Field.Style.RATIO),
            Field.of("leverage", Field.Style.FRACTION),
            Field.of("conviction", Field.Style.RATIO),
            Field.of("p", Field.Style.P_VALUE));
    static final List<String> COLUMNS = FIELDS.stream().map(Field::name).toList();

    private AssociationReport() {}

    static Result of(BasketFindings.FoundRules found, Result.Builder result) {
        Listing listing = found.listing();
        PatternReport common = new PatternReport(found.baskets(), found.minCount());
        common.introduce(result);
        String confidence =
                found.minConfidence().movePointRight(2).stripTrailingZeros().toPlainString();
        listing.introduce(
                found.page(),
                "rule",
                common.scope() + " with at least " + confidence + "% confidence",
                (listing.brief() ? "less redundant ones, by " : "by ") + found.ranking(),
                result);
        if (found.page().isEmpty()) {
            common.hint(" or --min-confidence", result);
        }
        if (!listing.listsRows()) {
            return result.build();
        }
        FIELDS.forEach(field -> result.field(field.name(), field.style()));
        if (listing.brief() && !found.page().isEmpty()) {
            result.footnote("confidence: the share of the antecedent's baskets that hold the consequent.")
                    .footnote("lift: the confidence divided by the consequent's share of all baskets.")
                    .footnote("leverage: the support less what independent sides would have.")
                    .footnote("p: for this rule alone; among many rules, some have a low one by chance.");
        }
        return result.build(rows(found));
    }

    static Iterable<List<@Nullable Object>> rows(BasketFindings.FoundRules found) {
        return Rows.map(
                found.page().from(found.all()),
                rule -> cells(
                        found.sets().itemset(rule.antecedent()).names(found.names()),
                        found.sets().itemset(rule.consequent()).names(found.names()),
                        rule.counts()));
    }

    static List<@Nullable Object> cells(List<String> antecedent, List<String> consequent, Contingency counts) {
        return Rows.of(
                antecedent,
                consequent,
                (long) counts.both(),
                counts.support(),
                counts.confidence(),
                counts.lift(),
                counts.leverage(),
                Double.isInfinite(counts.conviction()) ? null : counts.conviction(),
                Math.exp(counts.logP()));
    }
}

package org.adit.server.service.patterns;

import java.math.BigDecimal;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.adit.protocol.Limits;
import org.adit.protocol.Reporter;
import org.adit.server.mining.patterns.associations.Associations;
import org.adit.server.mining.patterns.associations.Ranking;
import org.adit.server.mining.patterns.baskets.Constraints;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.query.Option;
import org.jspecify.annotations.Nullable;

/** Which association rules are wanted. No option has a value unless it is given. */
record AssociationOptions(
        @Option(
                flag = "--min-confidence",
                label = "F",
                order = 4,
                help =
                        "The least share of the antecedent's baskets that hold the consequent. Default: 0.5, and none for findings.")
        @Nullable
        String minConfidence,

        @Option(flag = "--min-lift", label = "X", order = 5, help = "The least lift.") @Nullable
        String minLift,

        @Option(
                flag = "--max-consequent",
                label = "N",
                order = 6,
                help = "The most items of a consequent. Default: no limit.")
        @Nullable
        Long maxConsequent,

        @Option(
                flag = "--antecedent",
                label = "A,B",
                order = 7,
                help = "The items that an antecedent may hold. * is any text.")
        List<String> antecedents,

        @Option(
                flag = "--consequent",
                label = "A,B",
                order = 8,
                help = "The items that a consequent may hold, as in 'income=*'.")
        List<String> consequents,

        @Option(
                flag = "--non-redundant",
                order = 9,
                help = "Drop a rule if a part of its antecedent, or none, gives at least the same confidence.")
        boolean nonRedundant,

        @Option(
                flag = "--sort",
                alias = "--by",
                label = "BY",
                order = 10,
                help = "lift (default), confidence, support, leverage, conviction or p (the default for findings).")
        @Nullable
        Ranking ranking) {
    private static final String DEFAULT_CONFIDENCE = "0.5";

    void check() {
        settings(List.of(), Reporter.SILENT);
    }

    boolean asksForOrder() {
        return ranking != null;
    }

    /** Whether the answer is chosen from every rule, and not from the findings. */
    boolean asksForEvery() {
        return minConfidence != null || minLift != null || ranking != null;
    }

    /** Nobody buys the weekend, so the context is a consequent only if it is named as one. */
    Associations.Settings forFindings(List<String> items, BitSet context, Reporter reporter) {
        Associations.Settings all = settings(items, reporter);
        if (consequents.isEmpty()) {
            all.consequents().andNot(context);
        }
        return new Associations.Settings(
                minConfidence == null ? BigDecimal.ZERO : all.minConfidence(),
                all.minLift(),
                1,
                all.antecedents(),
                all.consequents(),
                true,
                Objects.requireNonNullElse(ranking, Ranking.P));
    }

    Associations.Settings settings(List<String> items, Reporter reporter) {
        return new Associations.Settings(
                Arguments.decimal(
                        "--min-confidence",
                        Objects.requireNonNullElse(minConfidence, DEFAULT_CONFIDENCE),
                        BigDecimal.ZERO,
                        BigDecimal.ONE),
                Arguments.decimal(
                        "--min-lift",
                        Objects.requireNonNullElse(minLift, "0"),
                        BigDecimal.ZERO,
                        BigDecimal.valueOf(Limits.MAX_ROWS)),
                maxConsequent == null
                        ? Integer.MAX_VALUE
                        : (int) Arguments.inRange("--max-consequent", maxConsequent, 1, Integer.MAX_VALUE),
                side("--antecedent", antecedents, items, reporter),
                side("--consequent", consequents, items, reporter),
                nonRedundant,
                Objects.requireNonNullElse(ranking, Ranking.LIFT));
    }

    /** The settings for the few rules that a person sees first. */
    Associations.Settings mostUseful(Associations.Settings all) {
        return new Associations.Settings(
                all.minConfidence(),
                all.minLift(),
                all.maxConsequent(),
                all.antecedents(),
                all.consequents(),
                true,
                Objects.requireNonNullElse(ranking, Ranking.LEVERAGE));
    }

    private static BitSet side(String option, List<String> lists, List<String> items, Reporter reporter) {
        Predicate<String> isAllowed = lists.isEmpty()
                ? item -> true
                : Constraints.matcher(PatternOptions.resolve(option, lists, items, reporter));
        BitSet allowed = new BitSet();
        IntStream.range(0, items.size())
                .filter(item -> isAllowed.test(items.get(item)))
                .forEach(allowed::set);
        return allowed;
    }
}

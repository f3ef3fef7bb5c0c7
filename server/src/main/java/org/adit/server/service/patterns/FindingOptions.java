package org.adit.server.service.patterns;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.adit.protocol.Spelling;
import org.adit.protocol.Wording;
import org.adit.server.mining.patterns.baskets.Constraints;
import org.adit.server.mining.patterns.baskets.SearchLevel;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.query.Option;
import org.jspecify.annotations.Nullable;

/** Asks associations or sequences for findings: the few patterns that hold beyond chance. No option has a value unless it is given. */
record FindingOptions(
        @Option(flag = "--about", label = "ITEM", order = 0, help = "All findings that have this item, on either side.")
        @Nullable
        String about,

        @Option(
                flag = "--findings",
                order = 0,
                help =
                        "Give findings even with a threshold, --top, --sort, --all or another option that asks for every pattern.")
        boolean isGiven,

        @Option(
                flag = "--alpha",
                label = "P",
                order = 0,
                help = "The accepted chance of any finding among independent items. Default: 0.05.")
        @Nullable
        String alpha) {
    private static final double USUAL_ALPHA = 0.05;

    boolean areAskedFor() {
        return isGiven || about != null || alpha != null;
    }

    /** Whether findings are the answer, if no other option asks for every pattern. */
    boolean apply(PatternOptions patterns, Listing listing) {
        return areAskedFor()
                || (patterns.threshold().isEmpty() && !listing.asksForEvery() && patterns.allowsFindings());
    }

    void check(PatternOptions patterns) {
        level();
        if (areAskedFor() && !patterns.allowsFindings()) {
            throw Arguments.bad("a finding has 2 to " + SearchLevel.MAX_LENGTH
                    + " items; change --min-length or --max-length, or leave out --findings, --about and --alpha");
        }
    }

    double level() {
        return alpha == null ? USUAL_ALPHA : Arguments.number("--alpha", alpha, 1e-12, 0.5);
    }

    /** The fewest baskets or sequences behind a finding. */
    static int minCount(PatternOptions patterns, int baskets) {
        return patterns.threshold()
                .map(threshold -> Math.max(2, threshold.countOf(baskets)))
                .orElse(SearchLevel.USUAL_MIN_COUNT);
    }

    /** The item of --about, spelled as the baskets have it. */
    Optional<String> subject(List<String> items) {
        return Optional.ofNullable(about)
                .map(typed -> Spelling.match(typed, items).orElseThrow(() -> unknownItem(typed, items)));
    }

    private static RuntimeException unknownItem(String typed, List<String> items) {
        String part = typed.toLowerCase(Locale.ROOT);
        List<String> longer = items.stream()
                .filter(item -> item.toLowerCase(Locale.ROOT).contains(part))
                .toList();
        String remedy = longer.isEmpty()
                ? Wording.nearest(typed, items)
                        .map(nearest -> "did you mean " + nearest + "?")
                        .orElse("list the items with: adit itemsets SOURCE --min-count 1 --max-length 1")
                : "choose from " + Wording.list(longer, longer.size());
        return Arguments.bad("--about names " + Wording.shorten(typed) + ", which is no item; " + remedy);
    }

    /** The constraints that the user gave, with the item of --about and the length of a finding. */
    Constraints narrow(Constraints given, List<String> items) {
        Optional<String> subject = subject(items);
        if (subject.filter(Constraints.matcher(given.excluded())).isPresent()) {
            throw Arguments.bad(
                    Wording.shorten(subject.get()) + " is in both --about and --exclude; take it out of one");
        }
        Constraints all = given.requiring(subject.stream().toList()).withMinLength(2);
        int longest = all.maxLength() < Integer.MAX_VALUE
                ? all.maxLength()
                : Math.max(
                        SearchLevel.USUAL_LENGTH,
                        Math.max(all.minLength(), all.required().size()));
        return all.withMaxLength(Math.min(longest, SearchLevel.MAX_LENGTH));
    }
}

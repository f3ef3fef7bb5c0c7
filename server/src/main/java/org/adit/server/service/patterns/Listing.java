package org.adit.server.service.patterns;

import java.math.BigInteger;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Limits;
import org.adit.protocol.Reporter;
import org.adit.protocol.Wording;
import org.adit.protocol.result.Result;
import org.adit.server.mining.patterns.baskets.Patterns;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.query.Option;
import org.jspecify.annotations.Nullable;

/** How many of the patterns that were found are shown. */
record Listing(
        @Option(flag = "--top", label = "N", order = 11, help = "Show only the first N.") @Nullable
        Integer top,

        @Option(flag = "--count-only", order = 12, help = "Count the patterns without listing them.")
        boolean countOnly,

        @Option(
                flag = "--brief",
                order = 13,
                help = "Show 20, and say how many more there are. This is the default for a table on a terminal.")
        boolean brief,

        @Option(flag = "--all", order = 14, help = "Show all, on a terminal too.")
        boolean all,

        @Option(
                flag = "--limit",
                label = "N",
                byDefault = "" + Limits.MAX_LISTED_PATTERNS,
                order = 15,
                help = "Refuse to list more than N. Default: 100000000.")
        long limit) {
    static final int BRIEF = 20;

    /**
     * Some patterns, chosen.
     *
     * @param total of all there are, unless that was not asked for or is past the limit
     * @param shown null if they are streamed
     */
    record Page<T>(Optional<BigInteger> total, @Nullable List<T> shown) {
        boolean isEmpty() {
            return total.map(count -> count.signum() == 0).orElse(shown != null && shown.isEmpty());
        }

        /** The patterns to list, given those that the page was chosen from. */
        Iterable<T> from(Patterns<T> all) {
            return shown != null ? shown : all.each();
        }
    }

    /** A listing of everything. */
    Listing unabridged() {
        return new Listing(null, false, false, false, limit);
    }

    Listing ofAllFindings() {
        return new Listing(null, false, false, true, limit);
    }

    void check() {
        if (top != null) {
            Arguments.inRange("--top", top, 1, Limits.MAX_SORTED_PATTERNS);
        }
        Arguments.inRange("--limit", limit, 1, Long.MAX_VALUE - 1);
        if (Stream.of(top != null, countOnly, brief, all).filter(given -> given).count() > 1) {
            throw Arguments.bad("give only one of --top, --count-only, --brief and --all");
        }
    }

    /** Whether the answer is chosen from every pattern, and not from the findings. */
    boolean asksForEvery() {
        return top != null || countOnly || all;
    }

    Map<String, Object> optionsForTerminal() {
        return asksForEvery() ? Map.of() : Map.of("brief", true);
    }

    /** How many findings are shown. {@code isOfOneItem} lifts the usual bound. */
    int mostFindings(boolean isOfOneItem) {
        if (top != null) {
            return top;
        }
        return countOnly || all || (isOfOneItem && !brief) ? (int) Math.min(limit, Limits.MAX_SORTED_PATTERNS) : BRIEF;
    }

    /** With no threshold there are only the most frequent to show. */
    Listing withoutThreshold() {
        if (countOnly || all) {
            throw Arguments.bad(
                    (all ? "--all" : "--count-only") + " needs a threshold; give --min-count N or --min-support F");
        }
        return new Listing(Objects.requireNonNullElse(top, BRIEF), false, false, false, limit);
    }

    /**
     * Chooses from the patterns. {@code highlights} are those to choose from for a brief answer.
     *
     * @param remedies options that give fewer, for the message at the limit
     */
    <T> Page<T> choose(
            Patterns<T> patterns,
            Patterns<T> highlights,
            boolean mustBeSorted,
            String noun,
            String remedies,
            Reporter reporter) {
        if (top != null) {
            return new Page<>(Optional.empty(), patterns.top(top));
        }
        long most = countOnly
                ? Patterns.NO_LIMIT
                : mustBeSorted && !brief ? Math.min(limit, Limits.MAX_SORTED_PATTERNS) : limit;
        Optional<BigInteger> total = patterns.count(most);
        if (countOnly || brief) {
            return new Page<>(total, countOnly ? List.of() : highlights.top(BRIEF));
        }
        long count = total.orElseThrow(() -> new AditException(
                        ErrorCode.LIMIT,
                        "there are more than " + Wording.count(most, noun) + ", which is the limit for "
                                + (most == limit ? "a list" : "--sort") + "; raise the threshold, give " + remedies
                                + "--top N or --count-only, or "
                                + (most == limit ? "raise --limit" : "leave out --sort")))
                .longValue();
        if (count >= Limits.MANY_ROWS) {
            reporter.warn("listing " + Wording.count(count, noun)
                    + ", which takes gigabytes; for fewer, raise the threshold or give " + remedies + "or --top N");
        }
        return new Page<>(
                total, count <= Patterns.SORTED_UP_TO || mustBeSorted ? patterns.top((int) Math.max(1, count)) : null);
    }

    /** Says what the page shows. {@code scope} continues a sentence such as "12 rules". */
    void introduce(Page<?> page, String noun, String scope, String order, Result.Builder result) {
        int shown = page.shown() == null ? 0 : page.shown().size();
        if (top != null) {
            result.headline(
                            shown == 0
                                    ? "No " + noun + scope + "."
                                    : (shown < top
                                                    ? Wording.count(shown, noun)
                                                    : "The first " + (shown == 1 ? noun : Wording.count(shown, noun)))
                                            + scope + ", " + order + ":")
                    .summary("count", (long) shown);
            return;
        }
        BigInteger total = page.total().orElse(BigInteger.valueOf(limit));
        String amount = (page.total().isPresent() ? "" : "More than ")
                + String.format(Locale.ROOT, "%,d %s%s", total, noun, total.equals(BigInteger.ONE) ? "" : "s");
        result.headline(
                page.isEmpty()
                        ? "No " + noun + scope + "."
                        : amount
                                + scope
                                + (countOnly || (brief && shown == 0)
                                        ? "."
                                        : page.shown() == null ? ", in the order found:" : ", " + order + ":"));
        result.summary(
                page.total().isPresent() ? "count" : "count_above",
                total.bitLength() < Long.SIZE ? (Object) total.longValue() : total);
        if (brief && total.compareTo(BigInteger.valueOf(shown)) > 0) {
            result.footnote(String.format(
                    Locale.ROOT,
                    "%s%,d more: see them with --top N or --all, or write them with --output FILE.csv.",
                    page.total().isPresent() ? "" : "Over ",
                    total.subtract(BigInteger.valueOf(shown))));
        }
    }

    boolean listsRows() {
        return !countOnly;
    }
}

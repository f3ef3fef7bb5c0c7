package org.adit.server.service.report;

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
import org.adit.protocol.Wording;
import org.adit.protocol.result.Result;
import org.adit.server.mining.patterns.baskets.Patterns;
import org.adit.server.service.query.Arguments;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How many of the patterns that were found are shown. */
public final class Listing {
    static final int BRIEF = 20;

    @Option(names = "--top", paramLabel = "N", order = 11, description = "Show only the first N.")
    private @Nullable Integer top;

    @Option(names = "--count-only", order = 12, description = "Count the patterns without listing them.")
    private boolean countOnly;

    @Option(
            names = "--brief",
            order = 13,
            description = "Show 20, and say how many more there are. This is the default for a table on a terminal.")
    private boolean brief;

    @Option(names = "--all", order = 14, description = "Show all, on a terminal too.")
    private boolean all;

    @Option(
            names = "--limit",
            paramLabel = "N",
            order = 15,
            description = "Refuse to list more than N. Default: 100000000.")
    private long limit = Limits.MAX_LISTED_PATTERNS;

    /**
     * Some patterns, chosen.
     *
     * @param total of all there are, unless that was not asked for or is past the limit
     * @param shown null if they are streamed
     */
    public record Page<T>(
            Optional<BigInteger> total, @Nullable List<T> shown) {
        public boolean isEmpty() {
            return total.map(count -> count.signum() == 0).orElse(shown != null && shown.isEmpty());
        }
    }

    /** A listing of everything. */
    public Listing unabridged() {
        Listing whole = new Listing();
        whole.limit = limit;
        return whole;
    }

    public void check() {
        if (top != null) {
            Arguments.inRange("--top", top, 1, Limits.MAX_SORTED_PATTERNS);
        }
        Arguments.inRange("--limit", limit, 1, Long.MAX_VALUE - 1);
        if (Stream.of(top != null, countOnly, brief, all).filter(given -> given).count() > 1) {
            throw Arguments.bad("give only one of --top, --count-only, --brief and --all");
        }
    }

    public Map<String, Object> adaptToTerminal() {
        brief |= top == null && !countOnly && !all;
        return brief ? Map.of("brief", true) : Map.of();
    }

    public boolean isBrief() {
        return brief;
    }

    /** With no threshold there are only the most frequent to show. */
    public void doWithoutThreshold() {
        if (countOnly || all) {
            throw Arguments.bad(
                    (all ? "--all" : "--count-only") + " needs a threshold; give --min-count N or --min-support F");
        }
        top = Objects.requireNonNullElse(top, BRIEF);
        brief = false;
    }

    /**
     * Chooses from the patterns. {@code highlights} are those to choose from for a brief answer.
     *
     * @param remedies options that give fewer, for the message at the limit
     */
    public <T> Page<T> choose(
            Patterns<T> patterns, Patterns<T> highlights, boolean mustBeSorted, String noun, String remedies) {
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
        return new Page<>(
                total, count <= Patterns.SORTED_UP_TO || mustBeSorted ? patterns.top((int) Math.max(1, count)) : null);
    }

    /** Says what the page shows. {@code scope} continues a sentence such as "12 rules". */
    public void introduce(Page<?> page, String noun, String scope, String order, Result.Builder result) {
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

    public boolean listsRows() {
        return !countOnly;
    }
}

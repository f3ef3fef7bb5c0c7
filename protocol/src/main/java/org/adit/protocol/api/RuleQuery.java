package org.adit.protocol.api;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.adit.protocol.condition.Cover;

/** The options of a search for rules; docs/reference/rules.md gives their meaning and defaults. Immutable. */
public final class RuleQuery {
    private final Request request;

    private RuleQuery(Request request) {
        this.request = request;
    }

    /** {@code COL=VALUE}, {@code COL} or a condition. */
    public static RuleQuery target(String target) {
        return new RuleQuery(Request.of("rules").with("target", target));
    }

    public RuleQuery quality(String name) {
        return with("quality", name);
    }

    public RuleQuery direction(String name) {
        return with("direction", name);
    }

    public RuleQuery width(int width) {
        return with("width", width);
    }

    public RuleQuery depth(int depth) {
        return with("depth", depth);
    }

    public RuleQuery top(int top) {
        return with("top", top);
    }

    public RuleQuery minCover(long rows) {
        return with("min-cover", rows);
    }

    public RuleQuery raw() {
        return with("raw", true);
    }

    public RuleQuery where(Cover rows) {
        return with("where", rows.toString());
    }

    public RuleQuery columns(String... names) {
        return with("columns", List.of(names));
    }

    public RuleQuery ignore(String... names) {
        return with("ignore", List.of(names));
    }

    /** The rate of a cover's rows. */
    public static RuleQuery target(Cover members) {
        return target("(" + members + ")");
    }

    /** {@code beam}, {@code exhaustive}, {@code anneal} or {@code genetic}. */
    public RuleQuery search(String strategy) {
        return with("search", strategy);
    }

    /** Any of {@code not-equal}, {@code set} and {@code interval}. */
    public RuleQuery conditions(String... kinds) {
        return with("conditions", List.of(kinds));
    }

    public RuleQuery require(String... columns) {
        return with("require", List.of(columns));
    }

    public RuleQuery holdout(double share) {
        return with("holdout", share);
    }

    public RuleQuery permutations(int count) {
        return with("permutations", count);
    }

    public RuleQuery sample(long rows) {
        return with("sample", rows);
    }

    public RuleQuery timeLimit(Duration limit) {
        return with("time-limit", limit.toNanos() / 1e9);
    }

    public RuleQuery seed(long seed) {
        return with("seed", seed);
    }

    /** Stores the rules, for {@link Adit#apply}. */
    public RuleQuery storeAs(String name) {
        return with("as", name);
    }

    /** Any other option, by its command-line name without the dashes. */
    public RuleQuery with(String option, Object value) {
        return new RuleQuery(request.with(option, value));
    }

    /** The options as a {@link Request} takes them. */
    public Map<String, Object> options() {
        return request.options();
    }
}

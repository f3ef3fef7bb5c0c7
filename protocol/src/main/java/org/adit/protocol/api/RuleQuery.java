package org.adit.protocol.api;

import java.util.List;
import java.util.Map;
import org.adit.protocol.condition.Cover;

/** The options of a search for rules; docs/rules.md gives their meaning and defaults. Immutable. */
public final class RuleQuery {
    private final Request request;

    private RuleQuery(Request request) {
        this.request = request;
    }

    /** {@code COL=VALUE} or {@code COL}. */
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

    private RuleQuery with(String option, Object value) {
        return new RuleQuery(request.with(option, value));
    }

    /** The options as a {@link Request} takes them. */
    public Map<String, Object> options() {
        return request.options();
    }
}

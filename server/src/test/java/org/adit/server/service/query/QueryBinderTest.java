package org.adit.server.service.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.api.Request;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

class QueryBinderTest {
    enum Speed {
        SLOW,
        VERY_FAST
    }

    record Shared(
            @Option(flag = "--top", label = "N", byDefault = "10", order = 1, help = "")
            int top,

            @Option(flag = "--skip", label = "N", order = 2, help = "") @Nullable
            Long skip) {}

    record Example(
            @Positional(label = "NAME", help = "") String name,
            @Positional(label = "FILE", help = "") List<String> files,

            @Option(flag = "--target", label = "COL", required = true, order = 1, help = "")
            String target,

            @Option(flag = "--max-speed", alias = "--speed", label = "HOW", byDefault = "slow", order = 2, help = "")
            Speed speed,

            @Option(flag = "--raw", order = 3, help = "") boolean raw,

            @Option(flag = "--ignore", label = "A,B", order = 4, help = "")
            List<String> ignored,

            Shared shared) {}

    record Unannotated(String name) {}

    private static final Request LEAST = Request.of("try", "n", "a.csv").with("target", "t");

    private static Example bind(Request request) {
        return QueryBinder.bind(request, Example.class);
    }

    private static void refuses(Request request, String message) {
        assertThatThrownBy(() -> bind(request))
                .isInstanceOfSatisfying(
                        AditException.class, e -> assertThat(e.code()).isEqualTo(ErrorCode.BAD_ARGUMENT))
                .hasMessage(message);
    }

    @Test
    void absentOptionsTakeTheirDefaults() {
        assertThat(bind(LEAST))
                .isEqualTo(new Example("n", List.of("a.csv"), "t", Speed.SLOW, false, List.of(), new Shared(10, null)));
    }

    @Test
    void valuesMayBeTypedOrTextAndNamesMayHaveUnderscores() {
        Example expected = new Example(
                "n", List.of("a.csv", "b.csv"), "t", Speed.VERY_FAST, true, List.of("x", "7"), new Shared(3, 5L));
        Request request = Request.of("try", "n", "a.csv", "b.csv").with("target", "t");
        assertThat(bind(request.withAll(Map.of(
                        "max_speed", Speed.VERY_FAST, "raw", true, "ignore", List.of("x", 7), "top", 3L, "skip", 5))))
                .isEqualTo(expected);
        assertThat(bind(request.withAll(Map.of(
                        "speed",
                        "very_fast",
                        "raw",
                        "true",
                        "ignore",
                        List.of("x", "7"),
                        "top",
                        List.of("3"),
                        "skip",
                        "5"))))
                .isEqualTo(expected);
    }

    @Test
    void aValueThatLooksLikeAFlagStaysAValue() {
        assertThat(bind(Request.of("try", "--raw", "--top=3").with("target", "--raw")))
                .isEqualTo(new Example(
                        "--raw", List.of("--top=3"), "--raw", Speed.SLOW, false, List.of(), new Shared(10, null)));
    }

    @Test
    void mistakesAreWordedAsAStatementWritesThem() {
        refuses(Request.of("try"), "try needs target: COL and NAME and FILE; see help(try)");
        refuses(Request.of("try", "n", "a.csv").with("targt", "t"), "try has no option targt; did you mean target?");
        refuses(
                LEAST.with("top", 1L << 40),
                "top must be a whole number within its range, not '1099511627776'; see help(try)");
        refuses(LEAST.with("speed", "warp"), "max_speed must be one of slow, very_fast, not 'warp'; see help(try)");
        refuses(LEAST.with("top", List.of(1, 2)), "option '--top' (N) should be specified only once; see help(try)");
        assertThatThrownBy(() -> QueryBinder.bind(Request.of("try", "extra"), Shared.class))
                .hasMessageStartingWith("try does not take 'extra'");
    }

    @Test
    void withChangesOneOptionOfANestedGroup() {
        Example changed = QueryBinder.with(bind(LEAST.with("skip", 2)), "top", 4);
        assertThat(changed).isEqualTo(bind(LEAST.with("skip", 2).with("top", 4)));
        assertThat(QueryBinder.with(changed, "top", null).shared()).isEqualTo(new Shared(10, 2L));
        assertThatThrownBy(() -> QueryBinder.with(changed, "tip", 4)).isInstanceOf(IllegalArgumentException.class);
    }

    @Test
    void aComponentNeedsAnAnnotation() {
        assertThatThrownBy(() -> QueryBinder.defaults(Unannotated.class))
                .hasMessageContaining("needs @Option or @Positional");
    }

    @Test
    void theCanonicalFormHasMainNamesInOrderAndNoDefaults() {
        Example query = bind(LEAST.with("top", "10")
                .with("speed", "Very_Fast")
                .with("raw", false)
                .with("skip", "05")
                .with("ignore", "x"));
        assertThat(CanonicalForm.options(query))
                .containsExactly(
                        Map.entry("ignore", List.of("x")),
                        Map.entry("max-speed", "VERY_FAST"),
                        Map.entry("skip", 5L),
                        Map.entry("target", "t"));
    }
}

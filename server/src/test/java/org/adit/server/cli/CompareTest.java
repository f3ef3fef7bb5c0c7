package org.adit.server.cli;

import static java.util.function.Predicate.not;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.adit.server.testing.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** Planted causes must be found, and every figure is recounted. */
class CompareTest extends VisitCommands {
    @ParameterizedTest
    @ValueSource(strings = {"bought=1", "spent", "sum(spent)", "sum(spent)/sum(age)", "median(spent)"})
    void aBrokenGroupIsFoundWithExactFigures(String target) {
        List<Visit> visits = visits(1, 30_000, 0.1, visit -> BROKEN.test(visit) ? 0.3 : 1);
        JsonNode answer = compare(visits, target);

        assertThat(findings(answer)).containsExactly("rate country = 'c1' and app = 'a2'");
        assertThat(answer.at("/rows/0/before").asDouble())
                .isCloseTo(figure(target, visits, BROKEN.and(not(Visit::isLater))), within(1e-7));
        assertThat(answer.at("/rows/0/after").asDouble())
                .isCloseTo(figure(target, visits, BROKEN.and(Visit::isLater)), within(1e-7));
        assertThat(answer.at("/summary/after").asDouble())
                .isCloseTo(figure(target, visits, Visit::isLater), within(1e-7));
        assertThat(answer.at("/rows/0/contribution").isNull()).isEqualTo(target.startsWith("median"));
    }

    @Test
    void aShiftOfMixIsToldFromABrokenGroupAndThePartsAddUp() {
        JsonNode answer = compare(visits(2, 40_000, 0.3, visit -> BROKEN.test(visit) ? 0.3 : 1), "bought=1");

        assertThat(findings(answer))
                .containsExactlyInAnyOrder("mix channel = 'social'", "rate country = 'c1' and app = 'a2'");
        assertThat(answer.get("rows")
                        .valueStream()
                        .mapToDouble(row -> row.get("contribution").asDouble())
                        .sum())
                .isCloseTo(
                        answer.at("/summary/change").asDouble()
                                - answer.at("/summary/unexplained").asDouble(),
                        within(1e-12))
                .isCloseTo(answer.at("/summary/change").asDouble(), within(0.01));
    }

    @Test
    void aChangeThatIsTheSameEverywhereBlamesNoGroup() {
        Run run = Run.of(
                home,
                "compare",
                write("t.csv", visits(3, 40_000, 0.1, visit -> 0.7)),
                "--target",
                "bought=1",
                "--before",
                "serial < 20000",
                "--ignore",
                "spent");

        assertThat(run.output().replace('\n', ' '))
                .contains("fell from", "about the same everywhere", "only tell the two sides apart: day");
    }

    @Test
    void causesThatCancelAreBothShown() {
        assertThat(findings(compare(
                        visits(
                                4,
                                40_000,
                                0.1,
                                visit -> BROKEN.test(visit)
                                        ? 0.3
                                        : visit.country().equals("c2")
                                                        && visit.app().equals("a0")
                                                ? 1.7
                                                : 1),
                        "bought=1")))
                .containsExactlyInAnyOrder("rate country = 'c1' and app = 'a2'", "rate country = 'c2' and app = 'a0'");
    }

    @Test
    void aCauseHasItsExactCutAndItsStart() {
        JsonNode row = compare(
                        visits(5, 40_000, 0.1, visit -> visit.age() >= 55 && visit.day() >= 14 ? 0.2 : 1), "spent")
                .at("/rows/0");

        assertThat(row.get("rule").asString()).isEqualTo("age >= 55");
        assertThat(row.get("since").asString()).isEqualTo("2025-03-15");
    }

    @ParameterizedTest
    @ValueSource(strings = {"bought=1", "spent", "sum(spent)", "sum(spent)/sum(age)", "median(spent)"})
    void noiseSeldomGivesACause(String target) {
        assertThat(IntStream.range(0, 15)
                        .filter(seed -> !findings(compare(visits(seed, 2_000, 0.1, visit -> 1), target))
                                .isEmpty()))
                .hasSizeLessThan(3);
    }

    @Test
    void explainAndApplyMeasureAGroupAsTheSearchDid() {
        JsonNode found = compare(
                        visits(10, 20_000, 0.1, visit -> BROKEN.test(visit) ? 0.2 : 1), "bought=1", "--as", "causes")
                .at("/rows/0");
        Path file = home.resolve("t.csv");

        assertThat(List.of(
                        json("apply", "causes", file),
                        json(
                                "explain",
                                file,
                                "--target",
                                "bought=1",
                                "--after",
                                "day >= '2025-03-11'",
                                "--rule",
                                found.get("rule").asString())))
                .allSatisfy(
                        answer -> assertThat(answer.at("/rows/0/contribution")).isEqualTo(found.get("contribution")));
    }
}

package org.adit.server.cli;

import static java.util.function.Predicate.not;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.server.testing.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** Planted causes must be found, and every figure is recounted. */
class CompareTest extends FolderCommands {
    private static final Predicate<Visit> BROKEN = visit -> visit.country.equals("c1") && visit.app.equals("a2");

    private record Visit(
            int number, int day, String country, String app, String channel, int age, int bought, double spent) {
        boolean isLater() {
            return day >= 10;
        }
    }

    /** Twenty days, of which the later ten are changed. */
    private static List<Visit> visits(long seed, int rows, double laterSocial, ToDoubleFunction<Visit> laterFactor) {
        Random random = new Random(seed);
        return IntStream.range(0, rows)
                .mapToObj(number -> {
                    int day = number * 20 / rows;
                    String channel = random.nextDouble() < (day >= 10 ? laterSocial : 0.1)
                            ? "social"
                            : random.nextBoolean() ? "mail" : "search";
                    Visit kind = new Visit(
                            number,
                            day,
                            "c" + random.nextInt(4),
                            "a" + random.nextInt(3),
                            channel,
                            random.nextInt(20, 70),
                            0,
                            0);
                    double factor = (channel.equals("social") ? 0.1 : 1)
                            * (kind.isLater() ? laterFactor.applyAsDouble(kind) : 1);
                    return new Visit(
                            number,
                            day,
                            kind.country,
                            kind.app,
                            channel,
                            kind.age,
                            random.nextDouble() < 0.3 * factor ? 1 : 0,
                            Math.round(1000 * factor * Math.exp(random.nextGaussian() / 2)) / 100.0);
                })
                .toList();
    }

    private Path write(String name, List<Visit> visits) {
        return write(
                name,
                visits.stream()
                        .map(v -> Stream.of(
                                        v.number,
                                        LocalDate.of(2025, 3, 1 + v.day),
                                        v.country,
                                        v.app,
                                        v.channel,
                                        v.age,
                                        v.bought,
                                        v.spent)
                                .map(Object::toString)
                                .collect(Collectors.joining(",", "", "\n")))
                        .collect(Collectors.joining("", "serial,day,country,app,channel,age,bought,spent\n", "")));
    }

    private JsonNode compare(List<Visit> visits, String target, Object... more) {
        return json(Stream.concat(
                        Stream.of(
                                "compare",
                                write("t.csv", visits),
                                "--target",
                                target,
                                "--after",
                                "day >= '2025-03-11'",
                                "--ignore",
                                "bought,spent"),
                        Stream.of(more))
                .toArray());
    }

    private static List<String> findings(JsonNode answer) {
        return answer.get("rows")
                .valueStream()
                .map(row -> row.get("kind").asString() + " " + row.get("rule").asString())
                .toList();
    }

    private static double figure(String target, List<Visit> visits, Predicate<Visit> chosen) {
        List<Visit> rows = visits.stream().filter(chosen).toList();
        double spent = rows.stream().mapToDouble(Visit::spent).sum();
        return switch (target) {
            case "bought=1" -> rows.stream().mapToInt(Visit::bought).average().orElseThrow();
            case "spent" -> spent / rows.size();
            case "sum(spent)" -> spent;
            case "sum(spent)/sum(age)" ->
                spent / rows.stream().mapToInt(Visit::age).sum();
            default -> rows.stream().mapToDouble(Visit::spent).sorted().toArray()[Math.ceilDiv(rows.size(), 2) - 1];
        };
    }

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
                                        : visit.country.equals("c2") && visit.app.equals("a0") ? 1.7 : 1),
                        "bought=1")))
                .containsExactlyInAnyOrder("rate country = 'c1' and app = 'a2'", "rate country = 'c2' and app = 'a0'");
    }

    @Test
    void aCauseHasItsExactCutAndItsStart() {
        JsonNode row = compare(visits(5, 40_000, 0.1, visit -> visit.age >= 55 && visit.day >= 14 ? 0.2 : 1), "spent")
                .at("/rows/0");

        assertThat(row.get("rule").asString()).isEqualTo("age >= 55");
        assertThat(row.get("since").asString()).isEqualTo("2025-03-15");
    }

    @Test
    void twoSourcesShowAGroupThatIsGone() {
        List<Visit> visits = visits(6, 20_000, 0.1, visit -> 1);
        Path earlier =
                write("earlier.csv", visits.stream().filter(not(Visit::isLater)).toList());
        Path later = write(
                "later.csv",
                visits.stream()
                        .filter(visit -> visit.isLater() && !visit.country.equals("c3"))
                        .toList());
        JsonNode answer = json(
                "compare", later, "--baseline", earlier, "--target", "sum(spent)", "--columns", "country,app,channel");

        assertThat(findings(answer)).containsExactly("volume country = 'c3'");
        assertThat(answer.at("/rows/0/contribution").asDouble())
                .isCloseTo(
                        -figure("sum(spent)", visits, visit -> !visit.isLater() && visit.country.equals("c3")),
                        within(1e-6));
    }

    @Test
    void wholeWeightsAreRepeatedRows() {
        List<Visit> visits = visits(7, 12_000, 0.1, visit -> BROKEN.test(visit) ? 0.2 : 1);
        JsonNode repeated = compare(
                visits.stream()
                        .flatMap(visit -> Collections.nCopies(visit.age < 40 ? 2 : 1, visit).stream())
                        .toList(),
                "bought=1",
                "--columns",
                "country,app",
                "--top",
                1);

        assertThat(compare(visits, "bought=1", "--columns", "country,app", "--top", 1, "--weight", "if(age < 40, 2, 1)")
                        .get("rows"))
                .isNotEmpty()
                .isEqualTo(repeated.get("rows"));
    }

    @Test
    void copiesOfARowAreOneUnit() {
        List<Visit> copies = visits(8, 2_000, 0.1, visit -> 1).stream()
                .flatMap(visit -> Collections.nCopies(10, visit).stream())
                .toList();

        assertThat(findings(compare(copies, "bought=1"))).isNotEmpty();
        assertThat(findings(compare(copies, "bought=1", "--unit", "serial"))).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"bought=1", "spent", "sum(spent)", "sum(spent)/sum(age)", "median(spent)"})
    void noiseSeldomGivesACause(String target) {
        assertThat(IntStream.range(0, 15)
                        .filter(seed -> !findings(compare(visits(seed, 2_000, 0.1, visit -> 1), target))
                                .isEmpty()))
                .hasSizeLessThan(3);
    }

    /** A row for each country, app and channel in each of five minutes. Each row's rate wanders. */
    private JsonNode compareCounted(long seed, double brokenFactor) {
        Random random = new Random(seed);
        StringBuilder text = new StringBuilder("minute,country,app,channel,calls,failures\n");
        for (int row = 0; row < 5 * 60; row++) {
            // One corner of the broken country is twice as bad as the rest.
            double broken =
                    row >= 4 * 60 && row / 12 % 5 == 1 && brokenFactor > 1 ? brokenFactor * (row % 4 == 0 ? 2 : 1) : 1;
            double rate = 0.02 * Math.exp(0.15 * random.nextGaussian()) * broken;
            text.append("%d,c%d,a%d,h%d,4000,%d%n"
                    .formatted(
                            row / 60,
                            row / 12 % 5,
                            row / 4 % 3,
                            row % 4,
                            random.doubles(4000).filter(draw -> draw < rate).count()));
        }
        return json(
                "compare",
                write("counted.csv", text.toString()),
                "--target",
                "sum(failures)/sum(calls)",
                "--after",
                "minute = 4");
    }

    @Test
    void anIncidentIsNamedWholeAndWanderingCountsAreNone() {
        assertThat(findings(compareCounted(0, 5))).containsExactly("rate country = 'c1'");
        assertThat(IntStream.range(0, 15)
                        .filter(seed -> !findings(compareCounted(seed, 1)).isEmpty()))
                .hasSizeLessThan(2);
    }

    @Test
    void aTreatmentHasItsEffectsWithTheirArms() {
        List<Visit> visits = visits(9, 40_000, 0.1, visit -> BROKEN.test(visit) ? 2.5 : 1);
        Path file = write("t.csv", visits);
        JsonNode answer = json(
                "compare",
                file,
                "--target",
                "bought=1",
                "--treatment",
                "serial >= 20000",
                "--columns",
                "country,app",
                "--holdout",
                "--as",
                "e");
        JsonNode row = answer.at("/rows/0");
        double effect = figure("bought=1", visits, BROKEN.and(Visit::isLater))
                - figure("bought=1", visits, BROKEN.and(not(Visit::isLater)));

        assertThat(row.get("rule").asString()).isEqualTo("country = 'c1' and app = 'a2'");
        assertThat(row.get("effect").asDouble())
                .isCloseTo(effect, within(1e-12))
                .isStrictlyBetween(
                        row.get("ci_low").asDouble(), row.get("ci_high").asDouble());
        assertThat(row.get("holdout_effect").asDouble())
                .isCloseTo(effect, within(0.08))
                .isNotEqualTo(effect);
        assertThat(row.get("treatment_rows").asLong())
                .isEqualTo(visits.stream().filter(BROKEN.and(Visit::isLater)).count());
        assertThat(json("apply", "e", file).at("/rows/0/effect")).isEqualTo(row.get("effect"));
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

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            compare --target bought=1 --before serial<3000 --after serial>2000 | 0 | share 999 rows
            compare --target sum(spent) --after day>=2025-03-15                | 0 | 14 and 6 days
            compare --target bought=1 --treatment serial>=3000                 | 0 | more than random assignment explains
            compare --target bought=1 --after serial<0                         | 1 | has no rows
            compare --target bought=1                                          | 2 | needs two sides
            compare --target bought=1 --before serial<9 --control serial>9     | 2 | either periods
            rules --target spent --require bought                              | 0 | compare
            """)
    void saysWhatIsUnfair(String command, int status, String message) {
        Path file = write("t.csv", visits(11, 6_000, 0.3, visit -> 1));
        Run run = Run.of(
                home,
                Stream.concat(Stream.of((Object[]) command.split(" ")), Stream.of(file))
                        .toArray());

        assertThat(run.errors()).contains(message);
        assertThat(run.status()).isEqualTo(status);
    }
}

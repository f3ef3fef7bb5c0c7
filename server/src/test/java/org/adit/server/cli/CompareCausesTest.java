package org.adit.server.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.server.testing.Run;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** Changes that invite a wrong story: new versions, symptoms, outliers, outages and weekly rhythms. Each has one planted truth. */
class CompareCausesTest extends FolderCommands {
    private static final LocalDate MONDAY = LocalDate.of(2025, 3, 3);
    private static final String LATER = "day >= '2025-03-17'";
    private static final int ROWS = 28_000;

    private final Random random = new Random(1);
    private Path file = Path.of("");

    /** A row as a test may change it before it is written. */
    private static final class Visit {
        int number;
        int day;
        String country = "";
        String app = "";
        String version = "v1";
        double factor = 1;
        double extra = 0;
        boolean isKept = true;
        boolean hasAmount = true;

        boolean isLater() {
            return day >= 14;
        }
    }

    /** Four weeks. Buyers see more pages, and the tax follows from the amount. */
    private void visits(Consumer<Visit> change) {
        StringBuilder text = new StringBuilder("day,country,app,version,pages,tax,bought,spent\n");
        for (int number = 0; number < ROWS; number++) {
            Visit visit = new Visit();
            visit.number = number;
            visit.day = number * 28 / ROWS;
            visit.country = "c" + random.nextInt(6);
            visit.app = "a" + random.nextInt(3);
            change.accept(visit);
            int bought = random.nextDouble() < 0.3 * visit.factor ? 1 : 0;
            long spent = Math.round(1000 * visit.factor * Math.exp(random.nextGaussian() / 3) + visit.extra);
            if (visit.isKept) {
                text.append("%s,%s,%s,%s,%d,%d,%d,%s%n"
                        .formatted(
                                MONDAY.plusDays(visit.day),
                                visit.country,
                                visit.app,
                                visit.version,
                                random.nextInt(10) + 6 * bought,
                                spent / 5,
                                bought,
                                visit.hasAmount ? spent : ""));
            }
        }
        file = write("t.csv", text.toString());
    }

    /** A row for each store, product and day of four weeks, with busy weekends. */
    private void sales(ToDoubleBiFunction<Integer, Integer> factorOfDayAndStore) {
        StringBuilder text = new StringBuilder("day,store,product,spent\n");
        for (int row = 0; row < 28 * 40; row++) {
            int day = row / 40;
            int store = row / 5 % 8;
            double level = 100 * (1 + store) * (1 + row % 5) * (day % 7 >= 5 ? 1.5 : 1);
            text.append("%s,s%d,p%d,%d%n"
                    .formatted(
                            MONDAY.plusDays(day),
                            store,
                            row % 5,
                            Math.round(level
                                    * factorOfDayAndStore.applyAsDouble(day, store)
                                    * (1 + random.nextGaussian() / 20))));
        }
        file = write("t.csv", text.toString());
    }

    private Object[] command(String target, Object... more) {
        return Stream.concat(Stream.of("compare", file, "--target", target), Stream.of(more))
                .toArray();
    }

    private Object[] byKinds(String target) {
        return command(target, "--after", LATER, "--columns", "day,country,app,version");
    }

    private static List<String> findings(JsonNode answer) {
        return answer.get("rows")
                .valueStream()
                .map(row -> row.get("kind").asString() + " " + row.get("rule").asString())
                .toList();
    }

    private String said(Object... command) {
        Run run = Run.of(home, command);
        return (run.output() + run.errors()).replaceAll("\\s+", " ");
    }

    private void rollOut(Visit visit) {
        visit.version = visit.isLater() && random.nextDouble() < 0.4 ? "v2" : "v1";
    }

    @Test
    void aNewVersionIsNotBlamedForWhatHitEveryVersion() {
        visits(visit -> {
            rollOut(visit);
            visit.factor = visit.isLater() ? 0.6 : 1;
        });
        JsonNode answer = json(byKinds("spent"));

        assertThat(findings(answer)).containsExactly("mix version = 'v2'");
        assertThat(answer.at("/rows/0/contribution").asDouble()).isCloseTo(0, within(10.0));
    }

    @Test
    void aNewVersionThatFailsInOneAppIsNamedWithIt() {
        visits(visit -> {
            rollOut(visit);
            visit.factor = visit.version.equals("v2") && visit.app.equals("a1") ? 0.2 : 1;
        });

        assertThat(findings(json(byKinds("bought=1"))).getFirst()).isEqualTo("mix app = 'a1' and version = 'v2'");
    }

    @Test
    void aValueThatOnlyOneArmHasIsNoEffect() {
        visits(visit -> {
            rollOut(visit);
            visit.factor = visit.isLater() ? 1.5 : 1;
        });

        assertThat(said(command("bought=1", "--treatment", LATER, "--columns", "version,app")))
                .contains("No group's effect differs", "more than random assignment explains");
    }

    @Test
    void anEvenFactorIsToldFromEffectsThatDiffer() {
        visits(visit -> visit.factor = (visit.app.equals("a0") ? 0.3 : 1) * (visit.isLater() ? 1.5 : 1));
        assertThat(said(command("spent", "--treatment", LATER, "--columns", "app")))
                .contains("where app = 'a0'", "In proportion");

        visits(visit -> visit.factor = visit.isLater() && !visit.app.equals("a0") ? 1.5 : 1);
        assertThat(said(command("spent", "--treatment", LATER, "--columns", "app")))
                .contains("where app = 'a0'")
                .doesNotContain("In proportion");
    }

    @Test
    void columnsThatFollowTheTargetAreNoShiftOfMix() {
        visits(visit -> visit.factor = visit.isLater() && visit.country.equals("c1") ? 0.3 : 1);
        JsonNode ofTax = json(command("spent", "--after", LATER, "--ignore", "bought,pages"));

        assertThat(findings(ofTax)).containsExactly("rate country = 'c1'");
        assertThat(ofTax.at("/summary/outcomes/0").asString()).isEqualTo("tax");
        assertThat(findings(json(command("bought=1", "--after", LATER, "--ignore", "spent"))))
                .containsExactly("rate country = 'c1'");

        visits(visit -> visit.factor = visit.isLater() ? 0.5 : 1);
        assertThat(findings(json(command("bought=1", "--after", LATER, "--ignore", "spent,tax"))))
                .isEmpty();
    }

    @Test
    void oneMistypedAmountIsNamedAndBlamesNoGroup() {
        visits(visit -> visit.extra = visit.number == 20_000 ? 9e6 : 0);

        for (String target : List.of("spent", "sum(spent)")) {
            assertThat(said(byKinds(target)))
                    .contains("A single later row", "all of that")
                    .doesNotContain("Where ");
        }
    }

    @Test
    void aChangeThatSparedOneValueIsOfAllOthers() {

        visits(visit -> visit.factor = visit.isLater() && !visit.country.equals("c2") ? 0.7 : 1);
        assertThat(findings(json(byKinds("spent")))).containsExactly("rate country != 'c2'");

        visits(visit -> visit.isKept = !visit.isLater() || visit.country.equals("c2") || random.nextBoolean());
        assertThat(findings(json(byKinds("sum(spent)")))).contains("volume country != 'c2'");
    }

    @Test
    void anEvenLossOfRowsIsToldFromAFallOfTheirMean() {
        visits(visit -> visit.isKept = !visit.isLater() || visit.number % 2 == 0);

        assertThat(said(byKinds("sum(spent)")))
                .contains("The number of rows fell from 14,000 to 7,000", "about the same everywhere");
        assertThat(json(byKinds("count(*)")).at("/summary/change").asDouble()).isEqualTo(-7_000);
    }

    @Test
    void missingDaysAndMissingValuesAreWarnedOf() {
        visits(visit -> visit.isKept = visit.day != 20 && visit.day != 21);
        assertThat(said(byKinds("sum(spent)"))).contains("few or no rows between 2025-03-22 and 2025-03-25");

        visits(visit -> visit.hasAmount = !visit.isLater() || !visit.app.equals("a0"));
        assertThat(said(byKinds("sum(spent)")))
                .contains("no longer have a value", "no value in 0.0% of the earlier rows")
                .doesNotContain("few or no rows");
    }

    @Test
    void anOutageHasItsStartAndItsEnd() {
        visits(visit -> visit.factor = visit.app.equals("a1") && visit.day >= 17 && visit.day <= 21 ? 0.1 : 1);
        JsonNode row = json(byKinds("bought=1")).at("/rows/0");

        assertThat(Stream.of("rule", "since", "until")
                        .map(field -> row.get(field).asString()))
                .containsExactly("app = 'a1'", "2025-03-20", "2025-03-24");
    }

    @Test
    void aBadDayIsNotItsWeekdayAndAWeekendIsNoStart() {
        sales((day, store) -> day == 22 ? 0.3 : 1);
        assertThat(said(command("sum(spent)", "--after", LATER)))
                .contains("on 2025-03-25")
                .doesNotContain("weekday");

        sales((day, store) -> day >= 19 ? 0.7 : 1);
        assertThat(said(command("sum(spent)", "--after", LATER)))
                .contains("starting at 2025-03-22")
                .doesNotContain("weekday");

        sales((day, store) -> day >= 14 && day % 7 >= 5 ? 0.7 : 1);
        assertThat(findings(json(command("sum(spent)", "--after", LATER))))
                .containsExactly("rate weekday(day) in ('sat', 'sun')");

        sales((day, store) -> 1);
        assertThat(said(command("spent", "--after", "day >= '2025-03-20'"))).doesNotContain("starting at", "unusual");
    }

    @Test
    void aReportOfFewRowsShowsAClearCause() {
        file = write(
                "t.csv",
                "q,region,spent\nQ1,N,1000\nQ1,E,2000\nQ1,S,1500\nQ1,W,800\nQ2,N,1010\nQ2,E,1200\nQ2,S,1520\nQ2,W,790\n");

        assertThat(said(command("sum(spent)", "--before", "q = 'Q1'")))
                .contains("Where region = 'E', it fell from")
                .doesNotContain("chance could");
    }

    /** A row for each month, region and kind, with 3% of noise. The first region is multiplied by a factor in the last month. */
    private void report(int months, int regions, int kinds, double factor) {
        StringBuilder text = new StringBuilder("month,region,kind,spent\n");
        for (int row = 0; row < months * regions * kinds; row++) {
            int month = row / (regions * kinds) - months + 1;
            int region = row % regions;
            double level = month == 0 && region == 0 ? 1000 * factor : 1000;
            text.append("%d,r%d,k%d,%d%n"
                    .formatted(
                            month,
                            region,
                            row / regions % kinds,
                            Math.round(level * (1 + 0.03 * random.nextGaussian()))));
        }
        file = write("t.csv", text.toString());
    }

    @Test
    void aCauseInALargeShareOfAReportsCellsIsNotTakenForNoise() {
        for (int[] shape : new int[][] {{2, 4, 5}, {7, 4, 5}, {24, 4, 5}, {2, 3, 8}, {2, 3, 3}}) {
            report(shape[0], shape[1], shape[2], 0.5);
            JsonNode answer = json(command(shape[0] == 2 ? "sum(spent)" : "spent", "--after", "month = 0"));

            assertThat(findings(answer)).containsExactly("rate region = 'r0'");
            assertThat(answer.at("/rows/0/p_value").asDouble()).isLessThan(shape[2] > 3 ? 1e-6 : 0.01);
        }
    }

    @Test
    void quietReportsOfTwoColumnsSeldomGiveACause() {
        assertThat(IntStream.range(0, 40).filter(table -> {
                    report(2, 2 + table % 3, 3 + table % 4, 1);
                    return !findings(json(command("sum(spent)", "--after", "month = 0")))
                            .isEmpty();
                }))
                .hasSizeLessThan(3);
    }

    @Test
    void aChangeWithoutAFindingIsNotCalledEvenUnlessItIs() {
        // Only the second app changes, which has too few rows to be a group.
        visits(visit -> {
            visit.app = visit.number % 5 == 0 ? "a1" : "a0";
            visit.factor = visit.isLater() && visit.app.equals("a1") ? 0.5 : 1;
        });

        assertThat(said(command("spent", "--after", LATER, "--columns", "app", "--min-cover", 10_000)))
                .contains("does not show that all changed alike")
                .doesNotContain("everywhere");
    }

    @Test
    void onlyATimeIsTakenForTime() {
        String rows = IntStream.range(0, 600)
                .mapToObj(row -> "%s,%d,k%d,%d%n"
                        .formatted(
                                row < 200 ? "a" : "b", row / 20, row % 3, (row < 400 ? 100 : 50) + random.nextInt(9)))
                .collect(Collectors.joining());

        file = write("t.csv", "part,shelf,kind,spent\n" + rows);
        assertThat(said(command("sum(spent)", "--before", "part = 'a'"))).doesNotContain("of shelf", "shelf 20");
        assertThat(said(command("sum(spent)", "--before", "shelf < 10"))).contains("10 and 20 values of shelf");
        assertThat(said(command("sum(spent)", "--before", "kind = 'k0' and shelf < 20", "--after", "kind = 'k1'")))
                .doesNotContain("values of shelf");

        file = write("t.csv", "part,DayNo,kind,spent\n" + rows);
        assertThat(said(command("sum(spent)", "--before", "part = 'a'"))).contains("10 and 20 values of DayNo");
    }

    @Test
    void readingsThatCrossACutAreNotSaidToBeGone() {
        StringBuilder text = new StringBuilder("day,time,warmth,riders\n");
        for (int row = 0; row < 28 * 24; row++) {
            boolean isWarm = row < 14 * 24 && random.nextInt(4) > 0;
            text.append("%s,h%d,%d,%d%n"
                    .formatted(
                            MONDAY.plusDays(row / 24),
                            row % 24,
                            (isWarm ? 200 : 100) + random.nextInt(100),
                            (isWarm ? 150 : 100) + random.nextInt(200)));
        }
        file = write("t.csv", text.toString());

        assertThat(said(command("sum(riders)", "--after", LATER))).contains("may be results too: warmth");
        assertThat(said(command("sum(riders)", "--after", LATER, "--columns", "warmth")))
                .contains("warmth >= 200 held only in the earlier period", "the other rows, whose number grew")
                .doesNotContain("gone", "the whole fall");
    }

    /** Each advert has a size and a rate of its own, and hardly any two are alike in all columns. */
    private List<String> findingsAmongAdverts(double laterFactorOfOneKind) {
        StringBuilder text = new StringBuilder("q,kind,region,age,day,views,clicks\n");
        for (int row = 0; row < 3000; row++) {
            int kind = random.nextInt(12);
            long views = 1 + Math.round(50 * Math.exp(random.nextGaussian()));
            double rate = random.nextDouble(0.2) * (kind == 0 && row % 2 == 1 ? laterFactorOfOneKind : 1);
            text.append("%d,k%d,r%d,%d,%s,%d,%d%n"
                    .formatted(
                            row % 2,
                            kind,
                            random.nextInt(9),
                            random.nextInt(30),
                            MONDAY.plusDays(random.nextInt(300)),
                            views,
                            random.doubles(views).filter(draw -> draw < rate).count()));
        }
        file = write("t.csv", text.toString());
        return findings(json(command("sum(clicks)/sum(views)", "--before", "q = 0")));
    }

    @Test
    void countedRowsWithoutPartnersAreEachOneObservation() {
        assertThat(IntStream.range(0, 20)
                        .filter(table -> !findingsAmongAdverts(1).isEmpty()))
                .hasSizeLessThan(3);
        assertThat(findingsAmongAdverts(0.2)).containsExactly("rate kind = 'k0'");
    }

    @Test
    void quietReportsOfFewRowsSeldomGiveACause() {
        assertThat(IntStream.range(0, 30).filter(table -> {
                    StringBuilder text = new StringBuilder("q,region,spent\n");
                    for (int row = 0; row < 12; row++) {
                        text.append("%d,r%d,%d%n"
                                .formatted(
                                        row / 6,
                                        row % 6,
                                        Math.round((1 + row % 6) * (1e4 + 300 * random.nextGaussian()))));
                    }
                    file = write("t.csv", text.toString());
                    return !findings(json(command("sum(spent)", "--before", "q = 0")))
                            .isEmpty();
                }))
                .hasSizeLessThan(4);
    }

    @Test
    void explainTakesOutTheMixAndTopSaysWhatItHides() {
        visits(visit -> {
            visit.version = random.nextDouble() < (visit.isLater() ? 0.5 : 0.1) ? "v0" : "v1";
            visit.factor =
                    (visit.version.equals("v0") ? 0.2 : 1) * (visit.isLater() && visit.country.equals("c1") ? 0.5 : 1);
        });
        JsonNode found = json(byKinds("spent"))
                .get("rows")
                .valueStream()
                .filter(row -> row.get("kind").asString().equals("rate"))
                .findFirst()
                .orElseThrow();
        JsonNode explained = json(
                "explain",
                file,
                "--target",
                "spent",
                "--after",
                LATER,
                "--columns",
                "day,country,app,version",
                "--rule",
                "country = 'c1'");

        assertThat(explained.at("/rows/0/contribution")).isEqualTo(found.get("contribution"));
        assertThat(said(command("spent", "--after", LATER, "--columns", "country,version", "--top", 1)))
                .contains("1 more finding is left out");
    }

    @Test
    void aNumberThatLabelsTheSidesIsLeftOut() {
        StringBuilder text = new StringBuilder("month,prices,bought\n");
        for (int row = 0; row < 2_000; row++) {
            text.append("%d,%d,%d%n"
                    .formatted(row % 2, 90 + row % 6, random.nextDouble() < 0.2 + 0.2 * (row % 2) ? 1 : 0));
        }
        file = write("t.csv", text.toString());

        assertThat(said(command("bought=1", "--before", "month = 0")))
                .contains("only tell the two sides apart: prices");
    }
}

package org.adit.server.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.server.testing.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** Every kind of target, with weights and units, against plain loops over the rows. */
class MetricsTest extends FolderCommands {
    private static final List<String> TARGETS =
            List.of("y=1", "a", "sum(a)/sum(b)", "sum(y)/sum(b)", "median(a)", "quantile(a, 0.9)", "corr(a, c)");

    private record Sale(int id, String g, int x, int n, int y, double a, int b, double c) {}

    private static List<Sale> sales(long seed, int rows, boolean isPlanted) {
        Random random = new Random(seed);
        return IntStream.range(0, rows)
                .mapToObj(id -> {
                    String g = "g" + random.nextInt(4);
                    int x = random.nextInt(1000);
                    boolean isHit = isPlanted && g.equals("g1") && x >= 400;
                    double a = Math.round(100 * Math.exp(random.nextGaussian() + (isHit ? 1 : 0))) / 100.0;
                    return new Sale(
                            id,
                            g,
                            x,
                            random.nextInt(4),
                            random.nextDouble() < (isHit ? 0.6 : 0.1) ? 1 : 0,
                            a,
                            1 + random.nextInt(9),
                            Math.round(100 * (Math.exp(random.nextGaussian()) + (isHit ? a : 0))) / 100.0);
                })
                .toList();
    }

    private Path write(String name, List<Sale> sales) {
        return write(
                name,
                sales.stream()
                        .map(s -> s.id + "," + s.g + "," + s.x + "," + s.n + "," + s.y + "," + s.a + "," + s.b + ","
                                + s.c + "\n")
                        .collect(Collectors.joining("", "id,g,x,n,y,a,b,c\n", "")));
    }

    private static double sum(List<Sale> rows, ToDoubleFunction<Sale> figure) {
        return rows.stream().mapToDouble(figure).sum();
    }

    private static double figure(String target, List<Sale> rows) {
        double meanA = sum(rows, Sale::a) / rows.size();
        double meanC = sum(rows, Sale::c) / rows.size();
        double[] sorted = rows.stream().mapToDouble(Sale::a).sorted().toArray();
        return switch (target) {
            case "y=1" -> sum(rows, Sale::y) / rows.size();
            case "a" -> meanA;
            case "sum(a)/sum(b)" -> sum(rows, Sale::a) / sum(rows, Sale::b);
            case "sum(y)/sum(b)" -> sum(rows, Sale::y) / sum(rows, Sale::b);
            case "median(a)" -> sorted[Math.ceilDiv(rows.size(), 2) - 1];
            case "quantile(a, 0.9)" -> sorted[Math.ceilDiv(9 * rows.size(), 10) - 1];
            default ->
                sum(rows, s -> (s.a - meanA) * (s.c - meanC))
                        / Math.sqrt(
                                sum(rows, s -> Math.pow(s.a - meanA, 2)) * sum(rows, s -> Math.pow(s.c - meanC, 2)));
        };
    }

    private static double valueOf(JsonNode row) {
        return Stream.of("rate", "mean", "value")
                .filter(row::has)
                .mapToDouble(name -> row.get(name).asDouble())
                .findFirst()
                .orElseThrow();
    }

    private List<Sale> meeting(Path file, List<Sale> sales, JsonNode rule) {
        return json("export", file, "--where", rule.get("rule").asString(), "--columns", "id")
                .get("rows")
                .valueStream()
                .map(row -> sales.get(row.get("id").asInt()))
                .toList();
    }

    private static List<Sale> repeated(List<Sale> sales) {
        return sales.stream()
                .flatMap(sale -> Collections.nCopies(sale.n, sale).stream())
                .toList();
    }

    static List<String> targets() {
        return TARGETS;
    }

    @ParameterizedTest
    @MethodSource("targets")
    void findsThePlantedGroupWithExactFigures(String target) {
        List<Sale> sales = sales(1, 6000, true);
        Path file = write("t.csv", sales);
        JsonNode rule = json("rules", file, "--target", target, "--columns", "g,x", "--as", "r")
                .at("/rows/0");
        List<Sale> inside = meeting(file, sales, rule);

        assertThat(rule.get("rule").asString()).startsWith("g = 'g1'");
        assertThat(rule.get("cover").asInt()).isEqualTo(inside.size());
        assertThat(valueOf(rule))
                .isCloseTo(figure(target, inside), within(1e-10))
                .isBetween(rule.get("ci_low").asDouble(), rule.get("ci_high").asDouble());
        assertThat(rule.get("overall").asDouble()).isCloseTo(figure(target, sales), within(1e-10));
        assertThat(valueOf(json("apply", "r", file).at("/rows/0"))).isEqualTo(valueOf(rule));
        assertThat(valueOf(json("explain", file, "--rule", rule.get("rule").asString(), "--target", target)
                        .at("/rows/0")))
                .isEqualTo(valueOf(rule));
    }

    @ParameterizedTest
    @MethodSource("targets")
    void wholeWeightsAreRepeatedRows(String target) {
        List<Sale> sales = sales(2, 3000, true);
        Object[] options = {"--target", target, "--rule", "g = 'g1' and x >= 500", "--columns", "g,x"};
        JsonNode weighted = json(Stream.concat(
                                Stream.of("explain", write("t.csv", sales), "--weight", "n"), Stream.of(options))
                        .toArray())
                .get("rows");
        JsonNode plain = json(Stream.concat(Stream.of("explain", write("r.csv", repeated(sales))), Stream.of(options))
                        .toArray())
                .get("rows");

        assertThat(weighted).hasSameSizeAs(plain);
        for (int row = 0; row < plain.size(); row++) {
            assertThat(valueOf(weighted.get(row))).isCloseTo(valueOf(plain.get(row)), within(1e-10));
            for (String field : List.of("cover", "ci_low", "ci_high", "p_value")) {
                assertThat(weighted.get(row).get(field).asDouble())
                        .as(field)
                        .isCloseTo(plain.get(row).get(field).asDouble(), withinPercentage(1e-4));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "distribution --target y=1",
                "distribution",
                "dependencies",
                "tree --target y",
                "tree --target b --regression --prune none --max-depth 3",
                "rules --target a --raw"
            })
    void otherVerbsCountWeight(String command) {
        List<Sale> sales = sales(3, 1500, true).stream()
                .map(s -> new Sale(s.id, s.g, s.x / 10, 1 + s.n, s.y, Math.rint(s.a), s.b, s.c))
                .toList();
        List<Object> words = new ArrayList<>(List.of(command.split(" ")));
        words.addAll(List.of("--columns", "g,x", write("r.csv", repeated(sales))));
        JsonNode plain = json(words.toArray()).get("rows");
        words.removeLast();
        words.addAll(List.of(write("t.csv", sales), "--weight", "n"));

        assertThat(rounded(json(words.toArray()).get("rows")))
                .isEqualTo(rounded(plain))
                .contains("g");
    }

    private static String rounded(JsonNode rows) {
        return Pattern.compile("\\d+\\.\\d+(E-?\\d+)?")
                .matcher(rows.toString())
                .replaceAll(number -> "%.6e".formatted(Double.parseDouble(number.group())));
    }

    @Test
    void surveyWeightsAreTestedByTheirEffectiveSizeWhateverTheirScale() {
        List<Sale> sales = sales(4, 3000, true);
        Path file = write("t.csv", sales);
        List<Sale> inside = sales.stream().filter(sale -> sale.g.equals("g2")).toList();
        double rate = sum(inside, s -> s.c * s.y) / sum(inside, Sale::c);
        double effective = Math.pow(sum(inside, Sale::c), 2) / sum(inside, s -> s.c * s.c);
        for (double factor : List.of(1.0, 1000.5, 0.001)) {
            JsonNode group = json("explain", file, "--rule", "g = 'g2'", "--target", "y=1", "--weight", "c * " + factor)
                    .at("/rows/0");

            assertThat(group.get("rate").asDouble()).isCloseTo(rate, within(1e-9));
            assertThat(group.get("cover").asDouble()).isCloseTo(factor * sum(inside, Sale::c), withinPercentage(1e-6));
            assertThat(group.get("ci_high").asDouble() - group.get("ci_low").asDouble())
                    .isCloseTo(2 * 1.96 * Math.sqrt(rate * (1 - rate) / effective), withinPercentage(2));
        }
    }

    @Test
    void aBadWeightIsNamedWithItsRow() {
        Path file = write("t.csv", "g,w,y\na,1,0\nb,2,1\na,-1,1\nb,,0\n");

        assertThat(Run.of(home, "rules", file, "--target", "y=1", "--weight", "w")
                        .errors())
                .contains("w is missing in 1 row, first in row 4");
        assertThat(Run.of(home, "tree", file, "--target", "y", "--weight", "w", "--where", "w is not missing")
                        .errors())
                .contains("negative in 1 row, first in row 3");
        assertThat(Run.of(home, "distribution", file, "--weight", "g").errors()).contains("--weight needs numbers");
    }

    @Test
    void countedRowsAreSuccessesAndTrials() {
        Path file = write(
                "t.csv",
                "country,channel,visits,orders\nDE,mail,100,30\nDE,web,9000,180\nFR,mail,120,33\nFR,web,8000,170\n");
        JsonNode found = json("rules", file, "--target", "sum(orders)/sum(visits)", "--min-cover", 200);

        assertThat(found.at("/summary/overall").asDouble()).isEqualTo(413.0 / 17_220);
        assertThat(found.at("/rows/0").toString())
                .contains("channel = 'mail'", "\"cover\":2,", "\"numerator\":63,", "\"denominator\":220,");
        assertThat(json("rules", file, "--target", "sum(orders)/sum(visits)", "--min-cover", 221, "--depth", 1)
                        .get("rows"))
                .isEmpty();
    }

    @ParameterizedTest
    @MethodSource("targets")
    void skewedNoiseSeldomGivesAFinding(String target) {
        assertThat(IntStream.range(100, 112)
                        .filter(seed -> !json(
                                        "rules",
                                        write("t.csv", sales(seed, 1500, false)),
                                        "--target",
                                        target,
                                        "--columns",
                                        "g,x,n",
                                        "--direction",
                                        "both")
                                .get("rows")
                                .isEmpty())
                        .count())
                .isLessThanOrEqualTo(1);
    }

    @ParameterizedTest
    @MethodSource("targets")
    void copiesOfARowAreOneUnit(String target) {
        List<Sale> sales = sales(5, 600, false).stream()
                .flatMap(sale -> Collections.nCopies(1 + 8 * sale.n, sale).stream())
                .toList();
        Path file = write("t.csv", sales);

        assertThat(json("rules", file, "--target", target, "--columns", "g,x").get("rows"))
                .isNotEmpty();
        assertThat(json("rules", file, "--target", target, "--columns", "g,x,id", "--unit", "id")
                        .get("rows"))
                .isEmpty();
    }

    @Test
    void unitsAreSuggestedAndKeepARealGroup() {
        Path file = write(
                "t.csv",
                sales(6, 1500, true).stream()
                        .flatMap(sale -> Collections.nCopies(1 + 3 * sale.n, sale).stream())
                        .toList());
        Run withUnits = Run.of(
                home,
                "rules",
                file,
                "--target",
                "y=1",
                "--columns",
                "g,x",
                "--unit",
                "id",
                "--holdout",
                "--permutations",
                19);

        assertThat(Run.of(home, "rules", file, "--target", "y=1", "--columns", "g,x")
                        .errors())
                .contains("give --unit id");
        assertThat(withUnits.errors()).isEmpty();
        assertThat(withUnits.output()).contains("g = 'g1' and x >= ");
        assertThat(Run.of(home, "rules", write("once.csv", sales(6, 1500, true)), "--target", "y=1")
                        .errors())
                .doesNotContain("--unit");
    }

    @Test
    void anAnswerSaysWhatItReachesAndWhatElseGivesItsRows() {
        List<Sale> sales = sales(7, 4000, true);
        JsonNode found = json(
                "rules",
                write("t.csv", sales),
                "--target",
                "y=1",
                "--derive",
                "late = if(x >= 405, 'yes', 'no')",
                "--columns",
                "g,x,late");
        List<Sale> inside = sales.stream()
                .filter(sale -> sale.g.equals("g1") && sale.x >= 400)
                .toList();

        assertThat(found.at("/summary/reach/0/share_of_target").asDouble())
                .isCloseTo(sum(inside, Sale::y) / sum(sales, Sale::y), within(0.01));
        assertThat(found.at("/rows/0/aliases/0").toString()).contains("late = 'yes'", "x >= ");
    }

    @Test
    void theTableFitsAndMarkdownKeepsTextAsText() {
        Path file = write(
                "t.csv",
                "what,y\n"
                        + "<b>*a|b* [x](y) with a very long name that goes on and on and on,1\nplain,0\nplain,0\nplain,1\n"
                                .repeat(40));

        assertThat(Run.of(home, "rules", file, "--target", "y=1").output().lines())
                .allMatch(line -> line.length() <= 100)
                .contains("what = '<b>*a|b* [x](y) with a very long name that goes on and on and on'");
        assertThat(Run.of(home, "rules", file, "--target", "y=1", "--format", "markdown")
                        .output())
                .contains("| what = '\\<b>\\*a\\|b\\* \\[x\\](y) with", "| 95% interval |");
    }

    /** A row for each day, country and channel, in which one cell or none has another rate. */
    private Path counted(long seed, int days, double wandering, double brokenRate) {
        Random random = new Random(seed);
        StringBuilder text = new StringBuilder("day,country,channel,visits,orders\n");
        for (int cell = 0; cell < days * 24; cell++) {
            double rate = (cell % 24 == 5 ? brokenRate : 0.05) * Math.exp(wandering * random.nextGaussian());
            text.append("d%d,c%d,h%d,5000,%d%n"
                    .formatted(
                            cell / 24,
                            cell / 4 % 6,
                            cell % 4,
                            random.doubles(5000).filter(draw -> draw < rate).count()));
        }
        return write("counted.csv", text.toString());
    }

    @Test
    void countedRowsWithRatesOfTheirOwnAreNoFindings() {
        assertThat(IntStream.range(0, 20)
                        .filter(seed -> !json(
                                        "rules",
                                        counted(seed, 1 + seed % 4, 0.3, 0.05),
                                        "--target",
                                        "sum(orders)/sum(visits)")
                                .get("rows")
                                .isEmpty()))
                .hasSizeLessThan(3);
    }

    @Test
    void oneCellAmongEvenOnesIsAFinding() {
        assertThat(json("rules", counted(1, 1, 0, 0.15), "--target", "sum(orders)/sum(visits)")
                        .at("/rows/0/rule")
                        .asString())
                .isEqualTo("country = 'c1' and channel = 'h1'");
    }

    @Test
    void crossValidationDealsCountedRowsOneByOne() {
        Path file = write("t.csv", "g,y,n\na,yes,900\na,no,100\nb,yes,30\nb,no,70\n");
        JsonNode summary = json("tree", file, "--target", "y", "--weight", "n", "--folds", 5)
                .get("summary");

        assertThat(summary.get("test_rows").asInt()).isEqualTo(1100);
        assertThat(summary.get("test_accuracy").asDouble()).isEqualTo(970.0 / 1100);
    }

    @ParameterizedTest
    @ValueSource(strings = {"rules --target sum(a)/sum(b)", "rules --target y=1 --weight n", "tree --target y"})
    void unitsAreSuggestedForEveryKindOfSearch(String command) {
        Path file = write(
                "t.csv",
                sales(1, 300, false).stream()
                        .flatMap(sale -> Collections.nCopies(6, sale).stream())
                        .toList());
        List<Object> words = Stream.concat(
                        Stream.of((Object[]) command.split(" ")), Stream.of(file, "--columns", "g,x"))
                .toList();

        assertThat(Run.of(home, words.toArray()).errors()).contains("give --unit id");
        assertThat(json(Stream.concat(words.stream(), Stream.of("--unit", "id")).toArray())
                        .get("rows"))
                .hasSize(command.startsWith("tree") ? 1 : 0);
    }

    @Test
    void wholeAmountsInASmallTableAreTestedByTheirRows() {
        List<Run> runs = IntStream.range(0, 10)
                .mapToObj(seed -> {
                    Random random = new Random(seed);
                    StringBuilder text = new StringBuilder("store,region,area,revenue,cost\n");
                    for (int store = 0; store < 50; store++) {
                        int revenue = random.nextInt(200_000, 900_000);
                        text.append("s%d,r%d,%d,%d,%d\n"
                                .formatted(store, random.nextInt(4), random.nextInt(200, 2000), revenue, (int)
                                        (revenue * random.nextDouble(0.6, 0.9))));
                    }
                    return Run.of(home, "rules", write("t.csv", text.toString()), "--target", "sum(cost)/sum(revenue)");
                })
                .toList();

        assertThat(runs).allMatch(run -> run.output().contains("each row as one observation"));
        assertThat(runs)
                .filteredOn(run -> !run.output().contains("Found no group"))
                .hasSizeLessThan(2);
    }

    @Test
    void aListOfNamesIsTestedByItsTrialsAndSaysSo() {
        Path file = write(
                "t.csv",
                IntStream.range(0, 30)
                        .mapToObj(at -> "c%d,5000,%d\n".formatted(at, at == 7 ? 900 : 250 + at))
                        .collect(Collectors.joining("", "country,visits,orders\n", "")));

        assertThat(Run.of(home, "rules", file, "--target", "sum(orders)/sum(visits)", "--columns", "country")
                        .output())
                .contains("country = 'c7'", "the total visits as so many independent trials");
    }

    @Test
    void aNumberWithAnyNameIsSuggestedAsTheUnitButAMeasurementIsNot() {
        List<Sale> sales = sales(8, 600, false).stream()
                .flatMap(sale -> Collections.nCopies(6, sale).stream())
                .toList();
        Path file = write(
                "t.csv",
                sales.stream()
                        .map(s -> s.x + "," + (1000 + 7 * s.id) + "," + s.y + "," + (s.x > 600 ? 1 : 0) + "\n")
                        .collect(Collectors.joining("", "income,patient,y,rich\n", "")));

        assertThat(Run.of(home, "rules", file, "--target", "y=1").errors()).contains("give --unit patient");
        assertThat(Run.of(home, "rules", file, "--target", "rich=1", "--ignore", "patient")
                        .errors())
                .contains("given away by income")
                .doesNotContain("--unit");
    }

    @Test
    void fewUnitsGetAWarning() {
        assertThat(Run.of(home, "rules", write("t.csv", sales(1, 500, true)), "--target", "y=1", "--unit", "g")
                        .errors())
                .contains("the unit g has only 4 values");
    }

    /** Twenty tickets a day, which take longer and come back more often at weekends. */
    private Path tickets() {
        Random random = new Random(9);
        return write(
                "tickets.csv",
                IntStream.range(0, 4000)
                        .mapToObj(at -> {
                            LocalDate day = LocalDate.of(2024, 1, 1).plusDays(at / 20);
                            boolean isWeekend = day.getDayOfWeek().getValue() > 5;
                            return "%s,%s,q%d,%d,%d\n"
                                    .formatted(
                                            day,
                                            day.plusDays(random.nextInt(isWeekend ? 12 : 5)),
                                            random.nextInt(3),
                                            random.nextDouble() < (isWeekend ? 0.3 : 0.1) ? 1 : 0,
                                            isWeekend ? 1 : 0);
                        })
                        .collect(Collectors.joining("", "day,closed,queue,back,off\n", "")));
    }

    @Test
    void theWeekdayOfAUnitIsSearched() {
        assertThat(json("rules", tickets(), "--target", "back=1", "--unit", "day", "--ignore", "closed,off")
                        .get("rows")
                        .valueStream()
                        .map(row -> row.get("rule").asString()))
                .containsExactly("weekday(day) in ('sat', 'sun')");
    }

    @Test
    void aDurationSaysHowToTryTheWeekdayOfItsStart() {
        assertThat(Run.of(home, "rules", tickets(), "--target", "closed - day", "--ignore", "off,back")
                        .output()
                        .replace('\n', ' '))
                .contains("--derive 'weekday = weekday(day)' --require weekday");
        assertThat(Run.of(
                                home,
                                "rules",
                                tickets(),
                                "--target",
                                "closed - day",
                                "--ignore",
                                "off,back",
                                "--derive",
                                "weekday = weekday(day)",
                                "--require",
                                "weekday")
                        .output())
                .contains("weekday in ('sat', 'sun')")
                .doesNotContain("No part of");
    }

    @Test
    void adviceOnDatesCanBeFollowed() {
        assertThat(Run.of(home, "rules", tickets(), "--target", "off=1", "--ignore", "closed")
                        .errors())
                .contains("given away by day;");
        String advice = Run.of(home, "tree", tickets(), "--target", "queue", "--columns", "day")
                .output()
                .replace('\n', ' ')
                .replaceFirst(".*--derive '([^']*)'.*", "$1");
        assertThat(Run.of(home, "tree", tickets(), "--target", "queue", "--derive", advice)
                        .output())
                .contains("A tree for queue");
    }

    @Test
    void aPercentileMayHaveDecimals() {
        Path file = write(
                "t.csv",
                IntStream.rangeClosed(1, 2000)
                        .mapToObj(at -> at % 2 + "," + at + "\n")
                        .collect(Collectors.joining("", "g,x\n", "")));

        assertThat(json("rules", file, "--target", "p99.9(x)")
                        .at("/summary/overall")
                        .asDouble())
                .isEqualTo(1998);
    }

    @Test
    void theIntervalOfAHighQuantileHoldsInSmallGroups() {
        Random random = new Random(10);
        Path file = write(
                "t.csv",
                IntStream.range(0, 1200)
                        .mapToObj(at -> at / 30 + "," + random.nextDouble() + "\n")
                        .collect(Collectors.joining("", "g,x\n", "")));

        assertThat(IntStream.range(0, 40)
                        .mapToObj(group -> json("explain", file, "--rule", "g = " + group, "--target", "p99(x)")
                                .at("/rows/0"))
                        .filter(row -> row.get("ci_low").asDouble() > 0.99
                                || row.get("ci_high").asDouble() < 0.99))
                .hasSizeLessThan(5);
    }

    @Test
    void equalQuantilesAreNoDifference() {
        Path file = write("t.csv", "g,x\n" + "a,1\na,4\na,4\na,4\nb,4\nb,4\nb,4\nb,4\n".repeat(200));
        json(
                "rules",
                write("old.csv", "g,x\n" + "a,1\nb,4\nb,4\n".repeat(100)),
                "--target",
                "median(x)",
                "--direction",
                "low",
                "--as",
                "r");

        for (JsonNode answer :
                List.of(json("explain", file, "--rule", "g = a", "--target", "median(x)"), json("apply", "r", file))) {
            assertThat(answer.at("/rows/0/value").asDouble()).isEqualTo(4);
            assertThat(answer.at("/rows/0/p_value").asDouble()).isEqualTo(1);
        }
    }

    @Test
    void onlyAColumnWithGapsIsBlamedForThem() {
        assertThat(Run.of(home, "rules", write("t.csv", "g,a,b\nx,1,2\ny,,3\nx,2,5\ny,4,1\n"), "--target", "corr(a, b)")
                        .errors())
                .contains("1 row with no value for a")
                .doesNotContain("or b");
    }

    @Test
    void aSampleIsDescribedInWhatWasSearched() {
        Path file = write("t.csv", sales(11, 4000, true));

        assertThat(json("rules", file, "--target", "y=1", "--weight", "b", "--sample", 1000)
                        .at("/summary/sample_rows")
                        .asInt())
                .isEqualTo(1000);
        assertThat(Run.of(home, "rules", file, "--target", "median(a)", "--sample", 1000)
                        .output()
                        .replace('\n', ' '))
                .contains("the share beyond the overall median in a group of 1% is off by up to 31 percentage points");
    }
}

package org.adit.server.cli;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Runs commands on random visits, whose later half has been changed. */
abstract class VisitCommands extends FolderCommands {
    static final Predicate<Visit> BROKEN = visit -> visit.country.equals("c1") && visit.app.equals("a2");

    record Visit(int number, int day, String country, String app, String channel, int age, int bought, double spent) {
        boolean isLater() {
            return day >= 10;
        }
    }

    /** Twenty days, of which the later ten are changed. */
    static List<Visit> visits(long seed, int rows, double laterSocial, ToDoubleFunction<Visit> laterFactor) {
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

    Path write(String name, List<Visit> visits) {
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

    JsonNode compare(List<Visit> visits, String target, Object... more) {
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

    static List<String> findings(JsonNode answer) {
        return answer.get("rows")
                .valueStream()
                .map(row -> row.get("kind").asString() + " " + row.get("rule").asString())
                .toList();
    }

    static double figure(String target, List<Visit> visits, Predicate<Visit> chosen) {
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
}

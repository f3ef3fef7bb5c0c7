package org.adit.server.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Runs commands on random sales, in which one group may have been planted. */
abstract class SaleCommands extends FolderCommands {
    record Sale(int id, String g, int x, int n, int y, double a, int b, double c) {}

    static List<Sale> sales(long seed, int rows, boolean isPlanted) {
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

    Path write(String name, List<Sale> sales) {
        return write(
                name,
                sales.stream()
                        .map(s -> s.id + "," + s.g + "," + s.x + "," + s.n + "," + s.y + "," + s.a + "," + s.b + ","
                                + s.c + "\n")
                        .collect(Collectors.joining("", "id,g,x,n,y,a,b,c\n", "")));
    }

    static double sum(List<Sale> rows, ToDoubleFunction<Sale> figure) {
        return rows.stream().mapToDouble(figure).sum();
    }

    static double valueOf(JsonNode row) {
        return Stream.of("rate", "mean", "value")
                .filter(row::has)
                .mapToDouble(name -> row.get(name).asDouble())
                .findFirst()
                .orElseThrow();
    }

    static List<String> targets() {
        return List.of("y=1", "a", "sum(a)/sum(b)", "sum(y)/sum(b)", "median(a)", "quantile(a, 0.9)", "corr(a, c)");
    }
}

package org.adit.bench;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.protocol.result.Result;

/** Whole verbs on tables of awkward shapes, each against an ordinary table with as many cells. */
final class ExtremesSuite {
    private static final long CELLS = 40_000_000;
    private static final int VALUES = 50;
    private static final Shape ORDINARY = new Shape("ordinary", 20, 0.1, VALUES, false);
    private static final List<Shape> SHAPES = List.of(
            new Shape("1,000 columns", 1_000, 0.1, VALUES, false),
            new Shape("one row in 10,000", 20, 0.0001, VALUES, false),
            new Shape("a million numbers", 20, 0.1, 1_000_000, false),
            new Shape("a million texts", 20, 0.1, 1_000_000, true));
    private static final List<String> COMMANDS = List.of(
            "rules --target y=yes",
            "explain --target y=yes --rule c0<10",
            "tree --target y --max-depth 6",
            "distribution --target y=yes",
            "dependencies --with y");

    private ExtremesSuite() {}

    /** The class has this rate, and five times that in one segment. The last column has {@code values}. */
    private record Shape(String name, int columns, double rate, int values, boolean isText) {
        String row(SplittableRandom random) {
            int[] cells = random.ints(columns - 1L, 0, VALUES).toArray();
            StringBuilder line = new StringBuilder();
            for (int cell : cells) {
                line.append(cell).append(',');
            }
            boolean inSegment = cells[0] < 10 && cells[1] >= 25;
            return line + (isText ? "v" : "") + random.nextInt(values) + ","
                    + (random.nextDouble() < rate * (inSegment ? 5 : 1) ? "yes" : "no");
        }

        void load(Bench bench, String table) throws IOException {
            SplittableRandom random = new SplittableRandom(1);
            String header = IntStream.range(0, columns)
                    .mapToObj(column -> "c" + column)
                    .collect(Collectors.joining(",", "", ",y"));
            Path csv = bench.writeLines("shape.csv", header, bench.scaled(CELLS) / columns, () -> row(random));
            bench.runHere(OutputStream.nullOutputStream(), "load", csv, "--as", table);
            Files.delete(csv);
        }
    }

    static Result run(Bench bench) throws IOException {
        List<Shape> shapes = Stream.concat(Stream.of(ORDINARY), SHAPES.stream()).toList();
        for (int table = 0; table < shapes.size(); table++) {
            shapes.get(table).load(bench, "t" + table);
        }
        Comparison comparison = new Comparison(bench);
        for (String command : COMMANDS) {
            List<Timing<Boolean>> times = Timing.sideBySide(IntStream.range(0, shapes.size())
                    .mapToObj(table -> work(bench, command + " t" + table))
                    .toList());
            for (int table = 1; table < shapes.size(); table++) {
                comparison.add(
                        shapes.get(table).name(), "adit-ordinary", times.get(table), times.getFirst(), null, command);
            }
        }
        return comparison.build();
    }

    private static Supplier<Boolean> work(Bench bench, String command) {
        return () -> {
            bench.runHere(
                    OutputStream.nullOutputStream(),
                    Stream.of(command.split(" ", 0)).toArray());
            return true;
        };
    }
}

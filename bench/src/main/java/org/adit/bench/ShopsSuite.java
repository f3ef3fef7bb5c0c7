package org.adit.bench;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.adit.protocol.result.Result;

/** The default answer of associations on the retail file, against listing that file's itemsets. */
final class ShopsSuite {
    private static final int LISTED_FROM = 10;

    private ShopsSuite() {}

    static Result run(Bench bench, Path fimi) throws IOException {
        Path file = fimi.resolve("retail.dat");
        if (!Files.exists(file)) {
            throw new IOException("there is no " + file + "; name the folder of the FIMI files with --fimi");
        }
        bench.load(file).close();
        Comparison comparison = new Comparison(bench);
        for (String source : List.of("retail", file.toString())) {
            List<Timing<Boolean>> times = Timing.sideBySide(
                    List.of(() -> runHere(bench, findings(source)), () -> runHere(bench, listing(source))));
            add(comparison, source.equals("retail") ? "warm, stored" : "warm, from the file", times);
        }
        add(
                comparison,
                "whole command",
                Timing.sideBySide(List.of(
                        () -> bench.run(List.of(), findings(file.toString())),
                        () -> bench.run(List.of(), listing(file.toString())))));
        return comparison.build();
    }

    private static String[] findings(String source) {
        return new String[] {"associations", source, "--format", "csv", "--output", "/dev/null"};
    }

    private static String[] listing(String source) {
        return new String[] {
            "itemsets", source, "--min-count=" + LISTED_FROM, "--format", "csv", "--output", "/dev/null"
        };
    }

    private static boolean runHere(Bench bench, String[] command) {
        bench.runHere(OutputStream.nullOutputStream(), (Object[]) command);
        return true;
    }

    private static <T> void add(Comparison comparison, String setup, List<Timing<T>> times) {
        comparison.add("findings of retail", "its itemsets at " + LISTED_FROM, times.get(0), times.get(1), null, setup);
    }
}

package org.adit.bench;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.adit.client.AditClient;
import org.adit.protocol.Wording;
import org.adit.protocol.api.Request;
import org.adit.protocol.result.Result;

/** New questions to a running server, as a client times them. Run it in the checkout. */
final class ServedSuite {
    private final Bench bench;
    private final Comparison comparison;
    /** Makes each question a new one, so that no kept answer serves it. */
    private final AtomicInteger turn = new AtomicInteger();

    ServedSuite(Bench bench) {
        this.bench = bench;
        this.comparison = new Comparison(bench);
    }

    Result run(Path census, String python) throws IOException, InterruptedException {
        try (ServerProcess server = new ServerProcess(bench.launcher("serve", "--port", 0, "--cache-size", 0));
                AditClient client = server.connect()) {
            compareDefault(client, census);
            compareTrees(client, python, 0);
            compareTrees(client, python, 0.1);
        }
        return comparison.build();
    }

    /** The census has many real effects, and so gives the default answer many candidates. */
    private void compareDefault(AditClient client, Path census) throws IOException {
        List<String> lines = Files.readAllLines(census).stream()
                .filter(line -> !line.isEmpty())
                .toList();
        SplittableRandom random = new SplittableRandom(1);
        long rows = client.load(
                bench.writeLines(
                        "drawn.csv",
                        lines.getFirst(),
                        bench.scaled(1_000_000),
                        () -> lines.get(random.nextInt(1, lines.size()))),
                "t");
        List<Timing<Result>> times = Timing.sideBySide(Stream.of(false, true)
                .<Supplier<Result>>map(raw -> () -> client.run(Request.of("rules", "t")
                        .with("target", CommandsSuite.CENSUS_TARGET)
                        .with("where", "sample(0.9, " + turn.incrementAndGet() + ")")
                        .with("raw", raw)))
                .toList());
        comparison.add(
                census.getFileName() + ", " + Wording.count(rows, "row") + ", default answer",
                "adit-raw",
                times.get(0),
                times.get(1),
                null,
                "new rows in each turn");
    }

    private void compareTrees(AditClient client, String python, double noise) throws IOException {
        TreeData data = TreeData.of((int) bench.scaled(5_000_000), 1, noise);
        AtomicInteger next = new AtomicInteger();
        Path csv = bench.writeLines("classes.csv", String.join(",", TreeData.COLUMNS), data.rows(), () -> {
            int row = next.getAndIncrement();
            return data.features(row) + (data.label(row) == 1 ? "A" : "B");
        });
        client.load(csv, "t");
        Process peer = new ProcessBuilder(python, "bench/booster.py", csv.toString(), Integer.toString(bench.threads))
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        try {
            turn.set(0);
            List<Timing<Object>> times = Timing.sideBySide(List.of(
                    () -> client.run(Request.of("tree", "t")
                            .with("target", "class")
                            .with("max-depth", 10)
                            .with("prune", "none")
                            .with("min-leaf", turn.incrementAndGet())),
                    () -> ask(peer, "grow")));
            double accuracy = ((Number) requireNonNull(
                            ((Result) times.get(0).result()).summary().get("training_accuracy")))
                    .doubleValue();
            double peerAccuracy = Double.parseDouble(ask(peer, "accuracy"));
            comparison.add(
                    Workload.AGRAWAL.label(data.rows()) + (noise == 0 ? ", tree" : ", tree of noisy classes"),
                    "xgboost-hist-python",
                    times.get(0),
                    times.get(1),
                    Comparison.similarAccuracy(accuracy, peerAccuracy, data.rows()),
                    String.format(Locale.ROOT, "training accuracy %.5f against %.5f", accuracy, peerAccuracy));
        } finally {
            peer.destroy();
        }
    }

    private static String ask(Process peer, String line) {
        try {
            peer.outputWriter().append(line + "\n").flush();
            return requireNonNull(
                    peer.inputReader().readLine(), "the peer has ended; give --python one with xgboost and pandas");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

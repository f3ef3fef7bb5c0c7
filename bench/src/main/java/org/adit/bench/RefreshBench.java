package org.adit.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.adit.protocol.Wording;
import org.adit.protocol.api.FoundItemset;
import org.adit.protocol.api.Request;
import org.adit.protocol.result.Result;
import org.adit.server.embed.EmbeddedAdit;
import org.adit.server.runtime.MemoryBudget;

/** Appends a hundredth to a table again and again, and times {@code refresh} against mining afresh without storing. */
final class RefreshBench {
    private static final int BASKETS = 3_000_000;
    private static final int WARM_UP_ROUNDS = 8;
    private static final int ROUNDS = 20;
    private static final List<String> SUPPORTS = List.of("0.01", "0.001");

    private final Bench bench;
    private final Comparison comparison;
    private final SplittableRandom random = new SplittableRandom(1);

    private record Round(Timing<Result> refresh, Timing<Result> mining) {}

    RefreshBench(Bench bench, Comparison comparison) {
        this.bench = bench;
        this.comparison = comparison;
    }

    /** The baskets are drawn from these lines. */
    void run(List<String> lines) throws IOException {
        long baskets = bench.scaled(BASKETS);
        Map<String, List<Round>> rounds = new TreeMap<>();
        try (EmbeddedAdit adit = EmbeddedAdit.open(
                bench.folder.resolve("refresh"),
                bench.threads,
                MemoryBudget.standard().bytes())) {
            adit.load(draw(lines, baskets), "t");
            SUPPORTS.forEach(support -> adit.run(mining(support).with("as", "sets" + SUPPORTS.indexOf(support))));
            for (int round = 0; round < WARM_UP_ROUNDS + ROUNDS; round++) {
                adit.append(draw(lines, Math.max(1, baskets / 100)), "t");
                for (String support : SUPPORTS) {
                    Timing<Result> refresh =
                            Timing.once(() -> adit.refresh("sets" + SUPPORTS.indexOf(support), Map.of()));
                    Round times = new Round(refresh, Timing.once(() -> adit.run(mining(support))));
                    if (round >= WARM_UP_ROUNDS) {
                        String outcome =
                                Objects.equals(refresh.result().summary().get("read_old_rows"), true)
                                        ? "moves"
                                        : "holds";
                        rounds.computeIfAbsent(
                                        "refresh at support " + support + ", the border " + outcome,
                                        absent -> new ArrayList<>())
                                .add(times);
                    }
                }
            }
        }
        rounds.forEach((workload, all) -> comparison.add(
                workload,
                "mining again",
                Timing.median(all.stream().map(Round::refresh).toList()),
                Timing.median(all.stream().map(Round::mining).toList()),
                all.stream()
                        .allMatch(round -> FoundItemset.allOf(round.refresh().result())
                                .equals(FoundItemset.allOf(round.mining().result()))),
                all.size() + " of " + ROUNDS + " appends to " + Wording.count(baskets, "basket") + "; "
                        + Wording.count(all.getLast().mining().result().summaryCount("count"), "set")));
    }

    private static Request mining(String support) {
        return Request.of("itemsets", "t").with("min-support", support);
    }

    private Path draw(List<String> lines, long count) throws IOException {
        return Files.write(
                bench.folder.resolve("drawn.dat"),
                random.ints(count, 0, lines.size()).mapToObj(lines::get).toList());
    }
}

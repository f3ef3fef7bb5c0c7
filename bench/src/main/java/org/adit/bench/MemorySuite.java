package org.adit.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.adit.protocol.result.Field.Style;
import org.adit.protocol.result.Result;

/** Whole commands on 40 million rows, each in a new process with a 512 MB heap. */
final class MemorySuite {
    private MemorySuite() {}

    static Result run(Bench bench) throws IOException {
        Result.Builder result = Result.builder()
                .field("workload", Style.TEXT)
                .field("load_ms", Style.MEASURE)
                .field("rules_ms", Style.MEASURE)
                .field("rules_on_file_ms", Style.MEASURE)
                .field("same_result", Style.TEXT);
        long rows = bench.scaled(40_000_000);
        for (Workload workload : List.of(Workload.INSURANCE, Workload.AGRAWAL, Workload.NARROW)) {
            Path csv = bench.write(workload, rows);
            Timing<String> load = Timing.once(() -> adit(bench, "load", csv.toString(), "--as", "t"));
            Timing<String> stored = Timing.once(() -> adit(bench, "rules", "t", "--target", workload.target()));
            Timing<String> direct =
                    Timing.once(() -> adit(bench, "rules", csv.toString(), "--target", workload.target()));
            result.row(
                    workload.label(rows),
                    load.milliseconds(),
                    stored.milliseconds(),
                    direct.milliseconds(),
                    stored.result().equals(direct.result()));
            Files.delete(csv);
        }
        return result.build();
    }

    private static String adit(Bench bench, String... arguments) {
        return bench.run(List.of("-Xmx512m"), arguments);
    }
}

package org.adit.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.adit.protocol.result.Field.Style;
import org.adit.protocol.result.Result;

/** Whole commands on 40 million rows, each in a new process with a 512 MB heap, and the memory that each has resident. */
final class MemorySuite {
    private static final long HEAP_MB = 512;

    private MemorySuite() {}

    static Result run(Bench bench) throws IOException {
        Result.Builder result = Result.builder()
                .field("workload", Style.TEXT)
                .field("command", Style.TEXT)
                .field("ms", Style.MEASURE)
                .field("heap_limit_mb", Style.COUNT)
                .field("resident_mb", Style.COUNT)
                .field("anonymous_mb", Style.COUNT);
        long rows = bench.scaled(40_000_000);
        for (Workload workload : List.of(Workload.INSURANCE, Workload.AGRAWAL, Workload.NARROW)) {
            Path csv = bench.write(workload, rows);
            String label = workload.label(rows);
            ProcessRun load = adit(bench, "load", csv.toString(), "--as", "t");
            ProcessRun stored = adit(bench, "rules", "t", "--target", workload.target());
            ProcessRun direct = adit(bench, "rules", csv.toString(), "--target", workload.target());
            Disagreement.throwUnless(
                    stored.timing().result().equals(direct.timing().result()), label, "its own search of the file");
            add(result, label, "load", load);
            add(result, label, "rules", stored);
            add(result, label, "rules on the file", direct);
            Files.delete(csv);
        }
        return result.build();
    }

    private static ProcessRun adit(Bench bench, String... arguments) {
        return bench.run(List.of("-Xmx" + HEAP_MB + "m"), arguments);
    }

    private static void add(Result.Builder result, String workload, String command, ProcessRun run) {
        result.row(
                workload,
                command,
                run.timing().milliseconds(),
                HEAP_MB,
                run.memory().totalMb(),
                run.memory().anonymousMb());
    }
}

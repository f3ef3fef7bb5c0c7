package org.adit.bench;

import java.io.IOException;
import java.util.List;
import org.adit.protocol.api.Request;
import org.adit.protocol.result.Field.Style;
import org.adit.protocol.result.Result;

/** Whole commands on a hundred million and a billion rows, which are loaded from a pipe. Run it in the checkout. */
final class BillionSuite {
    private BillionSuite() {}

    static Result run(Bench bench) throws IOException {
        Result.Builder result = Result.builder()
                .field("rows", Style.COUNT)
                .field("command", Style.TEXT)
                .field("ms", Style.MEASURE)
                .field("resident_mb", Style.COUNT)
                .field("anonymous_mb", Style.COUNT)
                .field("table_mb", Style.COUNT);
        for (long rows : List.of(bench.scaled(100_000_000), bench.scaled(1_000_000_000))) {
            ProcessRun load = ProcessRun.ofLast(List.of(
                    shown(List.of("./adit", "generate", "insurance", "--rows", Long.toString(rows))),
                    shown(bench.launcher("load", "-", "--as", "t"))));
            ProcessRun search = ProcessRun.of(shown(bench.launcher("rules", "t", "--target", "accident=yes")));
            Disagreement.throwUnless(
                    search.timing().result().replace(",", "").contains(" of " + rows + " rows"),
                    Workload.INSURANCE.label(rows),
                    "the generator");
            long megabytes = bench.answer(Request.of("tables"))
                    .map(table -> table.integer(3) / 1_000_000)
                    .getFirst();
            for (ProcessRun run : List.of(load, search)) {
                result.row(
                        rows,
                        run.equals(load) ? "load" : "rules",
                        run.timing().milliseconds(),
                        run.memory().totalMb(),
                        run.memory().anonymousMb(),
                        megabytes);
            }
            bench.answer(Request.of("drop", "t"));
        }
        return result.build();
    }

    private static ProcessBuilder shown(List<String> command) {
        return new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT);
    }
}

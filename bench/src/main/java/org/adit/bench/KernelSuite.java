package org.adit.bench;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import org.adit.protocol.result.Field.Style;
import org.adit.protocol.result.Result;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs {@link KernelBenchmarks} under JMH, and sets each kernel beside a plain read of the same bytes. */
final class KernelSuite {
    private KernelSuite() {}

    static Result run() throws RunnerException {
        Collection<RunResult> runs = new Runner(new OptionsBuilder()
                        .include(KernelBenchmarks.class.getName())
                        .jvmArgsPrepend(
                                "--add-opens=java.base/jdk.internal.misc=ALL-UNNAMED",
                                "--sun-misc-unsafe-memory-access=allow",
                                "-XX:+UseParallelGC")
                        .shouldFailOnError(true)
                        .verbosity(VerboseMode.SILENT)
                        .build())
                .run();
        Map<String, Double> times = new LinkedHashMap<>();
        for (RunResult run : runs) {
            String density = run.getParams().getParam("density");
            times.put(
                    run.getPrimaryResult().getLabel() + (density == null ? "" : ", density " + density),
                    run.getPrimaryResult().getScore());
        }
        Result.Builder result = Result.builder()
                .field("kernel", Style.TEXT)
                .field("ms", Style.MEASURE)
                .field("plain_read_ms", Style.MEASURE)
                .field("distance", Style.RATIO);
        times.forEach((kernel, time) -> {
            if (!kernel.startsWith("read")) {
                double limit = requireNonNull(times.get(kernel.startsWith("popcount") ? "readBitmaps" : "readColumns"));
                result.row(kernel, time, limit, time / limit);
            }
        });
        return result.build();
    }
}

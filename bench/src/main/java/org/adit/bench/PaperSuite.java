package org.adit.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.adit.protocol.result.Field.Style;
import org.adit.protocol.result.Result;
import org.adit.server.mining.objective.quality.Qualities;
import org.adit.server.mining.rules.Direction;
import org.adit.server.mining.rules.SearchSettings;
import org.adit.server.runtime.Workers;
import org.adit.server.storage.Table;

/** Table 2 of Holsheimer and Kersten: their two searches on their sizes of the insurance table, on one thread. */
final class PaperSuite {
    private static final List<Integer> SIZES = List.of(5_000, 10_000, 25_000, 50_000, 75_000, 100_000);

    private PaperSuite() {}

    static Result run(Bench bench) throws IOException {
        Result.Builder result = Result.builder()
                .field("search", Style.TEXT)
                .field("rows", Style.COUNT)
                .field("hypotheses", Style.COUNT)
                .field("adit_ms", Style.MEASURE)
                .field("hypotheses_per_second", Style.COUNT);
        List<Table> tables = new ArrayList<>();
        try (Workers single = new Workers(1)) {
            for (int size : SIZES) {
                tables.add(bench.load(Workload.INSURANCE, bench.scaled(size)));
            }
            for (int extent : List.of(5, 7)) {
                SearchSettings settings =
                        new SearchSettings(Qualities.CONFIDENCE, Direction.HIGH, extent, extent, 10, 30);
                List<Supplier<Long>> searches = new ArrayList<>();
                tables.forEach(table -> searches.add(
                        () -> Workload.INSURANCE.search(table, single, settings).hypotheses()));
                List<Timing<Long>> times = Timing.sideBySide(searches);
                for (int i = 0; i < tables.size(); i++) {
                    Timing<Long> time = times.get(i);
                    result.row(
                            extent + "x" + extent,
                            tables.get(i).info().rows(),
                            time.result(),
                            time.milliseconds(),
                            Math.round(time.result() * 1000 / time.milliseconds()));
                }
            }
        } finally {
            tables.forEach(Table::close);
        }
        return result.build();
    }
}

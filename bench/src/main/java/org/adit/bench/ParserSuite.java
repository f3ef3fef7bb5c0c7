package org.adit.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.adit.protocol.result.Result;
import org.adit.server.ingest.encode.ParsedTable;
import org.adit.server.runtime.Workers;

/** Why Adit has a CSV parser of its own: finding each column's distinct cells, beside FastCSV, on one thread. */
final class ParserSuite {
    private ParserSuite() {}

    static Result run(Bench bench) throws IOException {
        Comparison comparison = new Comparison(bench);
        long rows = bench.scaled(2_000_000);
        try (Workers single = new Workers(1)) {
            for (Workload workload : List.of(Workload.NARROW, Workload.AGRAWAL)) {
                Path csv = bench.write(workload, rows);
                var times = Timing.<Integer>sideBySide(List.of(
                        () -> onAdit(bench, csv, single),
                        () -> onFastCsv(csv, workload.columns().size())));
                comparison.add(workload.label(rows), "fastcsv", times.get(0), times.get(1), null, "one thread");
            }
        }
        return comparison.build();
    }

    private static int onAdit(Bench bench, Path csv, Workers single) {
        try (ParsedTable parsed = bench.parse(csv, single)) {
            return parsed.columnNames().size();
        }
    }

    /** Numbers the distinct cells of each run of rows, as Adit does, but is spared writing them out. */
    private static int onFastCsv(Path csv, int columns) {
        List<Map<String, Integer>> entries = Stream.<Map<String, Integer>>generate(HashMap::new)
                .limit(columns)
                .toList();
        int checksum = 0;
        int rows = 0;
        try (var reader = de.siegmar.fastcsv.reader.CsvReader.builder().ofCsvRecord(csv)) {
            for (var record : reader) {
                for (int column = 0; column < columns; column++) {
                    Map<String, Integer> known = entries.get(column);
                    Integer entry = known.get(record.getField(column));
                    if (entry == null) {
                        known.put(record.getField(column), known.size());
                    } else {
                        checksum += entry;
                    }
                }
                if (++rows % 20_000 == 0) {
                    entries.forEach(Map::clear);
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return checksum;
    }
}

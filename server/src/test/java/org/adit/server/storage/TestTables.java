package org.adit.server.storage;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.protocol.Reporter;
import org.adit.protocol.Value;
import org.adit.server.ingest.ColumnPlan;
import org.adit.server.ingest.IngestContext;
import org.adit.server.ingest.ReadOptions;
import org.adit.server.ingest.encode.ParsedTable;
import org.adit.server.ingest.source.Input;
import org.adit.server.ingest.source.TableReader;
import org.adit.server.runtime.MemoryBudget;
import org.adit.server.runtime.Workers;
import org.adit.server.testing.Model;

/** Builds real mapped tables for tests. */
public final class TestTables {
    public static final Path TEMPORARY = Path.of(System.getProperty("java.io.tmpdir"));
    public static final Workers WORKERS = new Workers(2);
    public static final IngestContext INGEST =
            new IngestContext(Disk.LOCAL, TEMPORARY, WORKERS, MemoryBudget.standard(), Reporter.SILENT);

    private TestTables() {}

    public static Consumer<SegmentWriter> content(String csv) {
        return segment -> {
            try (ParsedTable parsed = TableReader.read(
                    new Input("t", new ByteArrayInputStream(csv.getBytes(UTF_8)), 0), ReadOptions.DETECT, INGEST)) {
                parsed.writeTo(segment, ColumnPlan.alone(parsed.columnNames()));
            }
        };
    }

    /** Stores the model in one to three segments, each with dictionaries and bins of its own. */
    public static Table store(Model model, SplittableRandom random) throws IOException {
        List<Integer> ends = new ArrayList<>(List.of(0));
        for (int cut : random.ints(random.nextInt(3), 0, model.rows()).sorted().toArray()) {
            if (model.showsTypes(ends.getLast(), cut) && model.showsTypes(cut, model.rows())) {
                ends.add(cut);
            }
        }
        ends.add(model.rows());
        Path root = Files.createTempDirectory("adit-test");
        DataFolder data = new DataFolder(Disk.LOCAL, root);
        TableName name = new TableName("t");
        try (TableChange change = data.change(name)) {
            List<Segment> parts = IntStream.range(1, ends.size())
                    .mapToObj(i -> change.write(content(model.toCsv(ends.get(i - 1), ends.get(i)))))
                    .toList();
            change.publish(
                    model.columns().keySet().stream().map(model::describe).toList(), parts);
        }
        Table table = data.open(name);
        try (Stream<Path> files = Files.walk(root)) {
            files.sorted(Comparator.reverseOrder()).forEach(Disk.LOCAL::delete);
        }
        return table;
    }

    /** Every cell of a table, by column. */
    public static Map<String, List<Value>> cells(Table table) {
        Map<String, List<Value>> columns = new LinkedHashMap<>();
        for (String name : table.info().columnNames()) {
            List<Value> cells = new ArrayList<>();
            for (Segment segment : table.segments()) {
                StoredColumn column = segment.column(columns.size());
                IntStream.range(0, segment.rows())
                        .map(column.codes()::get)
                        .forEach(code -> cells.add(
                                code == Dictionary.MISSING
                                        ? null
                                        : column.dictionary().value(code)));
            }
            columns.put(name, cells);
        }
        return columns;
    }
}

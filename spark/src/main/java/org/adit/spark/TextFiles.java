package org.adit.spark;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.adit.protocol.AditException;
import org.adit.protocol.Reporter;
import org.adit.server.ingest.IngestContext;
import org.adit.server.ingest.ReadOptions;
import org.adit.server.ingest.encode.ParsedTable;
import org.adit.server.ingest.source.Input;
import org.adit.server.ingest.source.TableReader;
import org.adit.server.ingest.text.BasketGuess;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.SerializableConfiguration;

/** Files that Adit's own readers parse on the executors. Large delimited ones are cut between records. */
final class TextFiles implements Partitions {
    private static final int HEAD_BYTES = 1 << 20;
    private static final char NO_SEPARATOR = 0x1f;

    private final JavaSparkContext spark;
    private final SerializableConfiguration hadoop;
    private final BasketGuess.Expectation expectation;
    private final List<Split> splits = new ArrayList<>();

    /** Some records of a file, which are read behind its first {@code headerBytes}. */
    private record Split(
            SharedFile file,
            long from,
            long to,
            long linesBefore,
            long basketsBefore,
            int headerBytes,
            ReadOptions options) {
        Optional<ParsedTable> parse(BasketGuess.Expectation expectation, Configuration hadoop, IngestContext ingest) {
            String name = from == 0 ? file.name() : file.name() + " (counting from line " + (linesBefore + 1) + ")";
            try (TableReader reader = new TableReader(options, ingest);
                    Input input = new Input(
                            name,
                            new SequenceInputStream(
                                    new ByteArrayInputStream(file.head(headerBytes, hadoop)),
                                    file.open(from, to, hadoop)),
                            headerBytes + to - from)) {
                reader.expectBaskets(expectation, basketsBefore + linesBefore);
                if (to - from < file.size()) {
                    reader.keepBlankColumns();
                }
                reader.add(input, file.pathInFolder());
                return reader.hasRows() ? Optional.of(reader.finish(file.name())) : Optional.empty();
            }
        }
    }

    /** What a file's first records show, which its other parts must take over. */
    private record Dialect(Map<String, Object> facts, int headerBytes, long headerLines) {}

    private record Run(SharedFile file, long from, long to, char separator) {}

    TextFiles(
            JavaSparkContext spark,
            List<SharedFile> files,
            long splitBytes,
            ReadOptions options,
            BasketGuess.Expectation expectation) {
        this.spark = spark;
        this.hadoop = new SerializableConfiguration(spark.hadoopConfiguration());
        this.expectation = expectation;
        List<SharedFile> large = files.stream()
                .filter(file -> file.size() > splitBytes && options.quotes() != ReadOptions.Quotes.BACKSLASH)
                .toList();
        Iterator<Dialect> detected = each(
                        large, (file, configuration) -> dialectOf(file, options, expectation, configuration))
                .iterator();
        Map<SharedFile, Dialect> dialects = new HashMap<>();
        large.forEach(file -> dialects.put(file, detected.next()));
        dialects.values().removeIf(dialect -> dialect.facts().isEmpty());
        List<Run> runs = large.stream()
                .distinct()
                .filter(dialects::containsKey)
                .flatMap(file -> runsOf(file, requireNonNull(dialects.get(file)), splitBytes))
                .toList();
        Iterator<RecordStarts> scanned = each(runs, (run, configuration) -> scan(run, options, configuration))
                .iterator();
        Map<SharedFile, List<RecordStarts>> starts = new HashMap<>();
        runs.forEach(run ->
                starts.computeIfAbsent(run.file(), file -> new ArrayList<>()).add(scanned.next()));
        // So far apart that no two files share the number of a basket.
        long basketsBefore = 0;
        for (SharedFile file : files) {
            Dialect dialect = dialects.get(file);
            if (dialect == null) {
                splits.add(new Split(file, 0, file.size(), 0, basketsBefore, 0, options));
            } else {
                cut(file, dialect, requireNonNull(starts.get(file)), splitBytes, basketsBefore, options);
            }
            basketsBefore += 1L << 40;
        }
    }

    private static Stream<Run> runsOf(SharedFile file, Dialect dialect, long bytes) {
        return LongStream.iterate(dialect.headerBytes(), from -> from < file.size(), from -> from + bytes)
                .mapToObj(
                        from -> new Run(file, from, Math.min(file.size(), from + bytes), separatorOf(dialect.facts())));
    }

    private void cut(
            SharedFile file,
            Dialect dialect,
            List<RecordStarts> runs,
            long runBytes,
            long basketsBefore,
            ReadOptions options) {
        long from = 0;
        long linesBefore = 0;
        long lines = dialect.headerLines();
        int state = QuoteStates.CELL_START;
        for (int number = 0; number <= runs.size(); number++) {
            boolean isLast = number == runs.size();
            RecordStarts run = runs.get(Math.min(number, runs.size() - 1));
            long to = isLast
                    ? file.size()
                    : dialect.headerBytes() + number * runBytes + run.starts().get(state);
            // The last part keeps a whole run, so that it holds the lines to be skipped below the table.
            if (isLast
                    || (number > 0 && number < runs.size() - 1 && run.starts().get(state) >= 0)) {
                splits.add(new Split(
                        file,
                        from,
                        to,
                        linesBefore,
                        basketsBefore,
                        from == 0 ? 0 : dialect.headerBytes(),
                        pinned(options, dialect.facts(), from == 0, isLast)));
                from = to;
                linesBefore = lines + run.linesBefore().get(state);
            }
            lines += run.lines();
            state = run.endStates().get(state);
        }
    }

    private static ReadOptions pinned(ReadOptions given, Map<String, Object> facts, boolean isFirst, boolean isLast) {
        boolean isTable = "csv".equals(facts.get("format"));
        char separator = separatorOf(facts);
        return new ReadOptions(
                isTable ? ReadOptions.Format.CSV : ReadOptions.Format.BASKETS,
                separator == ' ' ? given.separator() : Character.valueOf(separator),
                given.quotes(),
                given.encoding(),
                isFirst ? given.header() : Boolean.valueOf(Boolean.TRUE.equals(facts.get("header"))),
                isFirst ? given.skip() : Integer.valueOf(skipOf(facts)),
                isLast ? given.skipLast() : 0,
                isLast && given.findsNotes(),
                isFirst ? given.headerRows() : Integer.valueOf(1),
                given.badRows(),
                given.sheet(),
                given.missing(),
                given.alsoMissing(),
                given.decimalMark(),
                given.dateOrder(),
                given.datePattern(),
                given.types());
    }

    private static char separatorOf(Map<String, Object> facts) {
        String separator = String.valueOf(facts.getOrDefault("separator", NO_SEPARATOR));
        return switch (separator) {
            case "space" -> ' ';
            case "tab" -> '\t';
            default -> separator.charAt(0);
        };
    }

    private static int skipOf(Map<String, Object> facts) {
        return facts.get("skip") instanceof Number lines ? lines.intValue() : 0;
    }

    /** Without facts if the file can only be read whole. */
    private static Dialect dialectOf(
            SharedFile file, ReadOptions options, BasketGuess.Expectation expectation, Configuration hadoop) {
        Dialect whole = new Dialect(Map.of(), 0, 0);
        byte[] head = file.head(HEAD_BYTES, hadoop);
        boolean hasQuotes = options.quotes() != ReadOptions.Quotes.NONE;
        int end = RecordStarts.endOfRecord(head, 0, Long.MAX_VALUE, new QuoteStates(",;|\t", hasQuotes));
        // Packed files and UTF-16 have zero bytes.
        if (end == 0 || head[0] == '@' || IntStream.range(0, end).anyMatch(at -> head[at] == 0)) {
            return whole;
        }
        Map<String, Object> facts;
        try (ParsedTable parsed = new Split(file, 0, end, 0, 0, 0, options)
                .parse(expectation, hadoop, Executor.forIngest(Reporter.SILENT))
                .orElse(null)) {
            facts = parsed == null ? Map.of() : new HashMap<>(parsed.detected().facts());
        } catch (AditException cutShort) {
            return whole;
        }
        int headerBytes = RecordStarts.endOfRecord(
                head,
                RecordStarts.endOfRecord(head, 0, skipOf(facts), new QuoteStates("", false)),
                Boolean.TRUE.equals(facts.get("header")) ? 1 : 0,
                new QuoteStates(String.valueOf(separatorOf(facts)), hasQuotes));
        return String.valueOf(facts.get("format")).matches("csv|baskets")
                ? new Dialect(
                        facts,
                        headerBytes,
                        IntStream.range(0, headerBytes)
                                .filter(at -> head[at] == '\n')
                                .count())
                : whole;
    }

    private static RecordStarts scan(Run run, ReadOptions options, Configuration hadoop) {
        try (InputStream bytes = run.file().open(run.from(), run.to(), hadoop)) {
            return RecordStarts.scan(
                    bytes,
                    new QuoteStates(String.valueOf(run.separator()), options.quotes() != ReadOptions.Quotes.NONE));
        } catch (IOException e) {
            throw run.file().unreadable(e);
        }
    }

    private interface FileWork<S, T> extends Serializable {
        T on(S item, Configuration hadoop);
    }

    private <S, T> JavaRDD<T> map(List<S> items, FileWork<S, T> work) {
        SerializableConfiguration configuration = hadoop;
        return Jobs.map(
                spark.parallelize(items.stream().map(Parcel::of).toList(), items.size()),
                (partition, item) -> List.of(work.on(item.next().get(), configuration.value()))
                        .iterator());
    }

    private <S, T> List<T> each(List<S> items, FileWork<S, T> work) {
        return items.isEmpty()
                ? List.of()
                : Jobs.collect(map(items, (item, configuration) -> Parcel.of(work.on(item, configuration))));
    }

    @Override
    public JavaRDD<Parser> parsers(boolean forVotes) {
        BasketGuess.Expectation expected = expectation;
        return map(splits, (split, configuration) -> ingest -> split.parse(expected, configuration, ingest));
    }
}

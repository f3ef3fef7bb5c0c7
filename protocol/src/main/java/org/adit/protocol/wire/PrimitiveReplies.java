package org.adit.protocol.wire;

import static java.util.Objects.requireNonNull;

import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntToLongFunction;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ColumnType;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.TableInfo;
import org.adit.protocol.Value;
import org.adit.protocol.primitives.Bins;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.Lanes;
import org.adit.protocol.primitives.Totals;
import org.adit.protocol.primitives.ValueCounts;
import org.adit.protocol.primitives.Work;
import org.adit.protocol.result.Field.Style;
import org.adit.protocol.result.Result;
import org.adit.protocol.result.Row;
import org.adit.protocol.result.Rows;
import org.jspecify.annotations.Nullable;

/** The answers of {@link Primitives} as results, and back. Each pair of methods is one reply's layout. */
public final class PrimitiveReplies {
    private PrimitiveReplies() {}

    static Result.Builder withFields(String... names) {
        Result.Builder result = Result.builder();
        Stream.of(names).forEach(name -> result.field(name, Style.VALUE));
        return result;
    }

    /** Gives a reply of another layout a coded error. */
    static <T> T decoded(Supplier<T> decoder) {
        try {
            return decoder.get();
        } catch (AditException | UncheckedIOException reported) {
            throw reported;
        } catch (RuntimeException e) {
            throw new AditException(
                    ErrorCode.CONNECTION,
                    "the server's reply does not fit the question; use a client of the server's version",
                    e);
        }
    }

    public static Result ofTable(TableInfo table) {
        Result.Builder result = withFields("column", "type", "distinct", "missing")
                .summary("table", table.name())
                .summary("version", table.version())
                .summary("rows", table.rows());
        table.columns()
                .forEach(
                        column -> result.row(column.name(), column.type().name(), column.distinct(), column.missing()));
        return result.build();
    }

    public static TableInfo toTable(Result result) {
        return decoded(() -> new TableInfo(
                String.valueOf(result.summary().get("table")),
                String.valueOf(result.summary().get("version")),
                result.summaryCount("rows"),
                result.map(row ->
                        new ColumnInfo(row.text(0), ColumnType.valueOf(row.text(1)), row.integer(2), row.integer(3)))));
    }

    public static Result ofBins(List<Bins> columns) {
        Result.Builder result = withFields("request", "low", "high", "max_rows_per_value");
        for (int i = 0; i < columns.size(); i++) {
            for (Bins.Range range : columns.get(i).ranges()) {
                result.row(i, range.low(), range.high(), range.maxRowsPerValue());
            }
        }
        return result.build();
    }

    public static List<Bins> toBins(Result result, int columns) {
        return decoded(() -> byRequest(
                        result,
                        columns,
                        row -> new Bins.Range(row.get(1, Value.class), row.get(2, Value.class), row.integer(3)))
                .stream()
                .map(Bins::new)
                .toList());
    }

    public static Result ofHistograms(List<List<Histogram>> answers) {
        Result.Builder result = withFields("request", "counts", "sums");
        for (int i = 0; i < answers.size(); i++) {
            for (Histogram histogram : answers.get(i)) {
                result.row(i, spell(histogram.size(), histogram::count), spellSums(histogram));
            }
        }
        return result.build();
    }

    public static List<List<Histogram>> toHistograms(Result result, int requests, Lanes lanes) {
        return byRequest(result, requests, row -> histogram(row, lanes));
    }

    /** A reply for the rows alone has sums too, which are 0. */
    private static String spellSums(Histogram histogram) {
        return histogram.lanes() == 1
                ? spell(histogram.size(), histogram::sum)
                : spellAdded(histogram.lanes(), histogram.size(), histogram::amount);
    }

    /** Amounts by lane and position. */
    interface LaneAmounts {
        long of(int lane, int index);
    }

    /** The lanes from 1, one after another. */
    static String spellAdded(int lanes, int size, LaneAmounts amounts) {
        return spell((lanes - 1) * size, at -> amounts.of(1 + at / size, at % size));
    }

    /** Reads what {@link #spellAdded} wrote. */
    static long[][] added(String text, Lanes lanes, int size) {
        long[][] added = new long[lanes.added().size()][];
        long[] all = added.length == 0 ? new long[0] : numbers(text);
        if (all.length != (long) added.length * size) {
            throw new IllegalArgumentException(all.length + " sums for " + added.length + " lanes of " + size);
        }
        Arrays.setAll(added, lane -> Arrays.copyOfRange(all, lane * size, (lane + 1) * size));
        return added;
    }

    /** A reply has its last fields only if lanes were added, so that any other keeps its layout. */
    static Result.Builder withFields(Lanes lanes, List<String> always, String... withLanes) {
        return withFields(Stream.concat(
                        always.stream(),
                        Stream.of(withLanes).filter(name -> !lanes.added().isEmpty()))
                .toArray(String[]::new));
    }

    /** Rows are spelt only as they are sent, since together they can be large. */
    public static Result ofValues(Iterable<Map.Entry<Integer, ValueCounts>> answers) {
        return withFields("request", "counts", "sums", "values").build(Rows.map(answers, answer -> {
            Histogram histogram = answer.getValue().histogram();
            return Rows.of(
                    answer.getKey(),
                    spell(histogram.size(), histogram::count),
                    spellSums(histogram),
                    Fields.typedLine(IntStream.range(0, histogram.size())
                            .mapToObj(answer.getValue()::value)
                            .toList()));
        }));
    }

    public static void toValues(Result result, Lanes lanes, ObjIntConsumer<ValueCounts> receiver) {
        for (List<@Nullable Object> cells : result.rows()) {
            Row row = new Row(cells);
            IntFunction<Value> decode =
                    index -> decoded(() -> (Value) requireNonNull(Fields.parseTyped(field(row.text(3), index))));
            receiver.accept(decoded(() -> new ValueCounts(histogram(row, lanes), decode)), requestOf(row));
        }
    }

    static int requestOf(Row row) {
        return decoded(() -> Math.toIntExact(row.integer(0)));
    }

    private static String field(String line, int index) {
        int start = 0;
        for (int skipped = 0; skipped < index; skipped++) {
            start = line.indexOf('\t', start) + 1;
        }
        int end = line.indexOf('\t', start);
        return line.substring(start, end < 0 ? line.length() : end);
    }

    public static Result ofTotals(List<Totals> answers) {
        Result.Builder result = withFields("count", "min", "max", "sum", "deviation");
        answers.forEach(totals -> result.row(
                totals.count(), totals.min(), totals.max(), totals.sum().toString(), totals.deviation()));
        return result.build();
    }

    public static List<Totals> toTotals(Result result) {
        return decoded(() -> result.map(row -> new Totals(
                row.integer(0),
                row.optional(1, Value.Numeric.class),
                row.optional(2, Value.Numeric.class),
                Fields.decimal(row.text(3)),
                row.real(4))));
    }

    public static Result ofWork(Work work) {
        return withFields("rows_scanned", "covers_reused", "histograms_reused")
                .row(work.rowsScanned(), work.coversReused(), work.histogramsReused())
                .build();
    }

    public static Work toWork(Result result) {
        return decoded(() -> result.map(row -> new Work(row.integer(0), row.integer(1), row.integer(2)))
                .get(0));
    }

    static <T> List<List<T>> byRequest(Result result, int requests, Function<Row, T> reader) {
        List<List<T>> answers =
                Stream.<List<T>>generate(ArrayList::new).limit(requests).toList();
        decoded(() -> result.map(row -> answers.get(requestOf(row)).add(reader.apply(row))));
        return answers;
    }

    private static Histogram histogram(Row row, Lanes lanes) {
        long[][] amounts = new long[lanes.size()][];
        amounts[0] = numbers(row.text(1));
        System.arraycopy(added(row.text(2), lanes, amounts[0].length), 0, amounts, 1, lanes.size() - 1);
        return new Histogram(amounts);
    }

    static String spell(int size, IntToLongFunction numbers) {
        StringBuilder text = new StringBuilder(6 * size);
        for (int i = 0; i < size; i++) {
            text.append(numbers.applyAsLong(i)).append(' ');
        }
        return text.substring(0, Math.max(0, text.length() - 1));
    }

    static long[] numbers(String text) {
        long[] numbers = new long[(text.length() + 1) / 2];
        int count = 0;
        for (int start = 0, end = 0; start < text.length(); start = ++end) {
            while (end < text.length() && text.charAt(end) != ' ') {
                end++;
            }
            numbers[count++] = Long.parseLong(text, start, end, 10);
        }
        return Arrays.copyOf(numbers, count);
    }
}

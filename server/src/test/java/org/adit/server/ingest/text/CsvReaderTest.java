package org.adit.server.ingest.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.adit.protocol.Limits;
import org.adit.protocol.Reporter;
import org.adit.protocol.Value;
import org.adit.server.ingest.ColumnPlan;
import org.adit.server.ingest.IngestContext;
import org.adit.server.ingest.ReadOptions;
import org.adit.server.ingest.cell.ByteScanner;
import org.adit.server.ingest.encode.ParsedTable;
import org.adit.server.ingest.spill.Spill;
import org.adit.server.runtime.MemoryBudget;
import org.adit.server.storage.Dictionary;
import org.adit.server.storage.Disk;
import org.adit.server.storage.Table;
import org.adit.server.storage.TemporaryTable;
import org.adit.server.storage.TestTables;
import org.adit.server.testing.Model;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CsvReaderTest {
    private final List<String> warnings = new ArrayList<>();

    private Map<String, List<Value>> read(byte[] bytes, ReadOptions options, int chunkBytes, long memory) {
        Reporter reporter = new Reporter() {
            @Override
            public void progress(String stage, long done, long total) {}

            @Override
            public void warn(String message) {
                warnings.add(message);
            }

            @Override
            public void trace(String line) {}
        };
        IngestContext context = new IngestContext(
                Disk.LOCAL, TestTables.TEMPORARY, TestTables.WORKERS, new MemoryBudget(memory), reporter);
        try (ParsedTable parsed = parse(bytes, options, context, chunkBytes);
                Table table = TemporaryTable.create(
                        "t",
                        Disk.LOCAL,
                        TestTables.TEMPORARY,
                        segment -> parsed.writeTo(segment, ColumnPlan.alone(parsed.columnNames())))) {
            for (int i = 0; i < table.info().columns().size(); i++) {
                Dictionary dictionary = table.segments().getFirst().column(i).dictionary();
                assertThat(IntStream.rangeClosed(1, dictionary.size())
                                .mapToObj(dictionary::value)
                                .toList())
                        .isSorted()
                        .doesNotHaveDuplicates();
            }
            return TestTables.cells(table);
        }
    }

    private static ParsedTable parse(byte[] bytes, ReadOptions options, IngestContext context, int chunkBytes) {
        try (Spill spill = new Spill(context)) {
            CsvReader.read(TextInput.open("t.csv", new ByteArrayInputStream(bytes), null), options, spill, chunkBytes);
            return ParsedTable.of("t.csv", spill, options);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static ReadOptions options(Character separator, List<String> missing, int skipLast) {
        return new ReadOptions(
                null,
                separator,
                ReadOptions.Quotes.DOUBLE,
                null,
                true,
                0,
                skipLast,
                false,
                1,
                ReadOptions.BadRows.FAIL,
                null,
                missing,
                List.of(),
                null,
                null,
                null,
                Map.of());
    }

    private Map<String, List<Value>> read(String csv) {
        return read(csv.getBytes(UTF_8), ReadOptions.DETECT, 1 << 20, 1 << 28);
    }

    private List<Value> column(String... cells) {
        return read("k,x\n" + Stream.of(cells).map(cell -> "k," + cell + "\n").collect(Collectors.joining()))
                .get("x");
    }

    /** Each way to keep integers: packed in any width, in chunks with different ranges, far apart, and among other cells. */
    @Property(seed = "1", tries = 150)
    void integersKeepTheirValuesOrTheirSpellingWhereverChunksEnd(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int rows = random.nextInt(3) == 0 ? 20_000 : random.nextInt(2, 300);
        long spread = 1L << random.nextInt(random.nextBoolean() ? 17 : 59);
        long centre = random.nextBoolean() ? 0 : random.nextLong() >> random.nextInt(6, 64);
        int drift = random.nextInt(3) - 1;
        int emptyRows = random.nextBoolean() ? 0 : random.nextInt(rows / 2);
        boolean hasGaps = random.nextBoolean();
        List<String> cells = IntStream.range(0, rows)
                .mapToObj(row -> row < rows - 2 && (row < emptyRows || (hasGaps && random.nextInt(4) == 0))
                        ? ""
                        : Long.toString(centre + (long) drift * row + random.nextLong(-spread, spread)))
                .collect(Collectors.toCollection(ArrayList::new));
        String other = List.of("", "", "?", "007", "-0", "2.5").get(random.nextInt(6));
        cells.set(random.nextInt(rows - 1), other);
        String csv = cells.stream().collect(Collectors.joining("\nk,", "k,x\nk,", "\n"));

        List<Value> expected = cells.stream()
                .<Value>map(cell -> cell.isEmpty() || cell.equals("?")
                        ? null
                        : other.equals("007")
                                ? Value.of(cell)
                                : other.equals("2.5")
                                        ? Value.of(Double.parseDouble(cell))
                                        : Value.of(Long.parseLong(cell)))
                .toList();
        assertThat(read(csv.getBytes(UTF_8), options(',', null, 0), random.nextInt(200, 40_000), 1 << 28)
                        .get("x"))
                .isEqualTo(expected);
    }

    @Property(seed = "1", tries = 50)
    void agreesWithFastCsvWhereverChunksEnd(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        List<String> parts =
                List.of("a", "b", "same long start ", "12345678", "é", "😀", " ", ",", ";", "\"", "\n", "\r\n", "\r");
        String lineEnd = List.of("\n", "\r\n", "\r").get(random.nextInt(3));
        char separator = ",;\t|".charAt(random.nextInt(4));
        int columns = random.nextInt(2, 6);
        StringBuilder csv = new StringBuilder(
                IntStream.range(0, columns).mapToObj(i -> "c" + i).collect(Collectors.joining("" + separator)));
        for (int row = 0, rows = random.nextInt(4) == 0 ? 4000 : random.nextInt(1, 60); row < rows; row++) {
            csv.append(lineEnd.repeat(random.nextInt(20) == 0 ? 2 : 1));
            for (int column = 0; column < columns; column++) {
                String cell = row == 0 || column == row % columns
                        ? "text"
                        : random.ints(random.nextInt(6), 0, parts.size())
                                .mapToObj(parts::get)
                                .collect(Collectors.joining());
                boolean mustQuote = cell.strip().startsWith("\"")
                        || cell.chars().anyMatch(c -> c == separator || c == '\n' || c == '\r');
                csv.append(column == 0 ? "" : separator)
                        .append(mustQuote || random.nextInt(5) == 0 ? '"' + cell.replace("\"", "\"\"") + '"' : cell);
            }
        }
        csv.append(random.nextBoolean() ? lineEnd : "");
        List<CsvRecord> records = new ArrayList<>();
        de.siegmar.fastcsv.reader.CsvReader.builder()
                .fieldSeparator(separator)
                .ofCsvRecord(csv.toString())
                .forEach(records::add);
        Map<String, List<Value>> actual =
                read(csv.toString().getBytes(UTF_8), options(separator, null, 0), random.nextInt(1, 300), 1 << 28);
        for (int column = 0; column < columns; column++) {
            int position = column;
            assertThat(actual.get("c" + column))
                    .isEqualTo(records.stream()
                            .skip(1)
                            .map(row -> row.getField(position).strip())
                            .map(cell -> cell.isEmpty() ? null : Value.of(cell))
                            .toList());
        }
    }

    @Property(seed = "2", tries = 25)
    void numbersAreThoseOfTheJdk(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        boolean whole = random.nextBoolean();
        String[] cells = Stream.generate(() -> whole
                        ? Long.toString(random.nextLong() >> random.nextInt(64))
                        : String.format(
                                Locale.ROOT,
                                List.of("%s", "%.3f", "%e", "%.0f").get(random.nextInt(4)),
                                random.nextGaussian() * Math.pow(10, random.nextInt(-8, 12))))
                .limit(random.nextInt(1, 800))
                .toArray(String[]::new);
        assertThat(column(cells))
                .isEqualTo(Stream.of(cells)
                        .map(cell -> whole ? Value.of(Long.parseLong(cell)) : Value.of(Double.parseDouble(cell)))
                        .toList());
    }

    @Test
    void aBudgetThatSendsTheWorkToDiskChangesNothing() {
        Model model = Model.random(new SplittableRandom(1), 300_000);
        assertThat(read(model.toCsv(0, model.rows()).getBytes(UTF_8), ReadOptions.DETECT, 1 << 20, 1 << 20))
                .isEqualTo(model.columns());
    }

    @Test
    void integersKeepAll64Bits() {
        assertThat(column("9223372036854775807", "-9223372036854775808", "9007199254740993", "5.00"))
                .containsExactly(
                        Value.of(Long.MAX_VALUE), Value.of(Long.MIN_VALUE), Value.of(9007199254740993L), Value.of(5));
        assertThat(column("9223372036854775808", "1")).containsExactly(Value.of("9223372036854775808"), Value.of("1"));
        assertThat(warnings).isEmpty();
        assertThat(column("9007199254740993", "0.5").getLast()).isEqualTo(Value.of(0.5));
        assertThat(warnings).singleElement().asString().contains("9007199254740993", "rounded");
    }

    @Test
    void zeroHasOneForm() {
        assertThat(column("0", "-0", "-0.0", "0.00", "-0e3", "0.5")).containsOnly(Value.of(0), Value.of(0.5));
    }

    @Test
    void codesWithLeadingZerosStayText() {
        assertThat(column("1234", "01234")).containsExactly(Value.of("1234"), Value.of("01234"));
        assertThat(warnings).isEmpty();
        assertThat(read("x\n" + "7\n".repeat(99) + "05").get("x")).endsWith(Value.of("05"));
        assertThat(warnings).singleElement().asString().contains("'05' on line 101");
    }

    @Test
    void someMarkersAreMissingOnlyAmongNumbers() {
        assertThat(column("1", "", " ? ", "NA", "N/A", "null", "NaN", "\"\"")).containsOnly(Value.of(1), null);
        assertThat(column("EU", "NA", "?", "null"))
                .containsExactly(Value.of("EU"), Value.of("NA"), null, Value.of("null"));
        assertThat(read("a,b\n-1,?\n2,-1\n,x".getBytes(UTF_8), options(null, List.of("-1"), 0), 64, 1 << 28))
                .hasToString("{a=[null, 2, null], b=[?, null, x]}");
    }

    @Test
    void windows1252IsNoticedHoweverLateItComes() {
        byte[] bytes = ("a,b\n" + "plain,1\n".repeat(300_000) + "Köln €,2\n").getBytes(Charset.forName("windows-1252"));

        assertThat(read(bytes, ReadOptions.DETECT, 1 << 20, 1 << 28).get("a")).endsWith(Value.of("Köln €"));
        assertThat(warnings).singleElement().asString().contains("line 300002", "Windows-1252", "--encoding");
    }

    @Property(seed = "4", tries = 15)
    void theLastLinesAreLeftOutWhereverChunksEnd(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int rows = random.nextInt(1, 20_000);
        String csv = ("a,b\n" + "1,2\n".repeat(rows) + "Total,9\n\n\"a note\n")
                .replace("\n", List.of("\n", "\r\n", "\r").get(random.nextInt(3)));

        assertThat(read(csv.getBytes(UTF_8), options(null, null, 2), random.nextInt(1, 300), 1 << 28)
                        .get("b"))
                .hasSize(rows)
                .containsOnly(Value.of(2));
    }

    @Test
    void cellsAndNamesAreTrimmed() {
        assertThat(read(" a ,\t\" b \" \n \" x, y \" ,\u00a0 5\u00a0\n"))
                .isEqualTo(Map.of("a", List.of(Value.of("x, y")), "b", List.of(Value.of(5))));
    }

    @Test
    void everyColumnGetsItsOwnName() {
        assertThat(read(",a,a,a_2\n1,2,3,4").keySet()).containsExactly("column1", "a", "a_3", "a_2");
        assertThat(warnings).hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {",", ";", "\t", "|"})
    void theSeparatorIsDetected(String separator) {
        assertThat(read("a#b\n\"x,y;z\"#2\n3 4#5\n".replace("#", separator))).hasToString("{a=[x,y;z, 3 4], b=[2, 5]}");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void aByteOrderMarkNamesTheEncoding(String encoding) {
        byte[] bytes = ("\ufeffcafé,b\n" + "😀,1\n".repeat(9000)).getBytes(Charset.forName(encoding));
        assertThat(read(bytes, ReadOptions.DETECT, 1 << 20, 1 << 28).get("café"))
                .hasSize(9000)
                .containsOnly(Value.of("😀"));
    }

    @Property(seed = "3")
    void utf8IsCheckedAsTheJdkDoes(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int[] edges = {'a', 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc1, 0xc2, 0xe0, 0xed, 0xef, 0xf0, 0xf4, 0xf5};
        int length = random.nextInt(1, 5);
        byte[] bytes = new byte[length + ByteScanner.PADDING];
        IntStream.range(0, length).forEach(i -> bytes[i] = (byte) edges[random.nextInt(edges.length)]);
        boolean valid = !UTF_8.newDecoder()
                .decode(ByteBuffer.wrap(bytes, 0, length), CharBuffer.allocate(8), true)
                .isError();
        int at = 0;
        for (int step = 1; at < length && step > 0; at += step) {
            step = bytes[at] > 0 ? 1 : Encodings.utf8Length(bytes, at, length);
        }
        assertThat(at == length).isEqualTo(valid);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            1,2,3         | has 3 cells, but the header has 2
            1             | has 1 cell, but the header has 2
            1,"never ends | opens a quote
            "a"b,2        | opens a quote that does not close at the end of its cell
            """)
    void theFirstFaultIsReportedWithItsLine(String line, String problem) {
        for (String lineEnd : List.of("\n", "\r\n", "\r")) {
            String csv = ("a,b\n" + "\"two\nlines\",2\n\n".repeat(10_000) + line + "\n" + "3,4\n".repeat(500) + "5\n")
                    .replace("\n", lineEnd);
            assertThatThrownBy(() -> read(csv.getBytes(UTF_8), ReadOptions.DETECT, 100, 1 << 28))
                    .hasMessageStartingWith("t.csv: line 30002 " + problem);
        }
    }

    @Test
    void limitsAreKept() {
        assertThatThrownBy(() -> read("a,b\n1,2\n3,\"open\n" + "5,6\n".repeat(5_000_000)))
                .hasMessageContaining("line 3 starts a record of more than 16 MB");
        assertThatThrownBy(() -> read("a,".repeat(Limits.MAX_COLUMNS) + "a\n"))
                .hasMessageContaining("the limit is 20,000 columns");
    }
}

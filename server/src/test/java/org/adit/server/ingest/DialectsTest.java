package org.adit.server.ingest;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.adit.protocol.Value;
import org.adit.server.testing.Project;
import org.adit.server.testing.Reading;
import org.adit.server.testing.Run;

/** Random tables, written with the JDK's own formatters in random dialects. */
class DialectsTest {
    private static final List<String> WORDS = List.of(
            "red", "Köln", "a, b", "x;y", "two\nlines", "5\" disk", "tab\there", "p|q", "NA", "=1+1", "it's", "€");
    private static final List<String> DATE_PATTERNS = List.of(
            "uuuu-MM-dd",
            "d/M/uuuu",
            "MM/dd/uuuu",
            "dd.MM.uuuu",
            "d MMM uuuu",
            "MMMM d, uuuu",
            "uuuu/MM/dd",
            "dd-MM-uuuu");

    /** {@code values} is what must be read, and {@code cells} what is written. */
    private record Column(String type, List<String> values, List<String> cells) {}

    private static Column column(int kind, int rows, SplittableRandom random, Locale locale) {
        String datePattern =
                pick(DATE_PATTERNS, random) + (kind == 4 ? pick(List.of(" HH:mm:ss", " h:mm:ss a"), random) : "");
        String numberPattern = pick(List.of("%.2f", "%,.2f", "$%,.2f", "%.2f %%", "%.9e"), random);
        Column column = new Column(
                List.of("text", "text", "number", "date", "timestamp", "boolean", "number")
                        .get(kind),
                new ArrayList<>(),
                new ArrayList<>());
        for (int row = 0; row < rows; row++) {
            // The last row is the one that leaves no doubt.
            boolean last = row == rows - 1;
            LocalDateTime time = LocalDateTime.of(
                    random.nextInt(1900, 2100),
                    random.nextInt(1, 13),
                    last ? 28 : random.nextInt(1, 13),
                    random.nextInt(24),
                    7,
                    random.nextInt(60));
            double number = (random.nextInt() >> random.nextInt(2, 32)) / 100.0;
            String text = kind == 0
                    ? (last ? "red" : pick(WORDS, random))
                    : String.format(Locale.ROOT, "%05d", random.nextInt(last ? 9_999 : 99_999));
            String truth = Boolean.toString(random.nextBoolean());
            long whole = random.nextLong() >> random.nextInt(64);
            List<String> valueAndCell = switch (kind) {
                case 0, 1 -> List.of(text, text);
                case 2 -> List.of(Value.of(number).toString(), String.format(locale, numberPattern, number));
                case 3, 4 ->
                    List.of(
                            kind == 3
                                    ? time.toLocalDate().toString()
                                    : DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time),
                            DateTimeFormatter.ofPattern(datePattern, Locale.US).format(time));
                case 5 -> List.of(truth, random.nextBoolean() ? truth : truth.toUpperCase(Locale.ROOT));
                default -> List.of(Long.toString(whole), Long.toString(whole));
            };
            boolean missing = !last && random.nextInt(10) == 0;
            column.values().add(missing ? "" : valueAndCell.get(0));
            column.cells()
                    .add(
                            missing
                                    ? pick(kind < 2 ? List.of("", "?") : List.of("", "?", "NA", "null"), random)
                                    : valueAndCell.get(1));
        }
        return column;
    }

    private static <T> T pick(List<T> choices, SplittableRandom random) {
        return choices.get(random.nextInt(choices.size()));
    }

    private static byte[] write(List<Column> columns, SplittableRandom random) {
        String separator = pick(List.of(",", ";", "\t", "|"), random);
        String lineEnd = pick(List.of("\n", "\r\n", "\r"), random);
        String padding = random.nextInt(4) == 0 ? " " : "";
        String trailing = separator.repeat(random.nextInt(4) == 0 ? 2 : 0);
        boolean quoteAll = random.nextInt(4) == 0;
        StringBuilder text = new StringBuilder(pick(
                List.of(
                        "",
                        "",
                        "sep=" + separator + lineEnd,
                        "Report of the year" + lineEnd + lineEnd,
                        "# one" + lineEnd + "# two" + lineEnd),
                random));
        for (int row = -1; row < columns.getFirst().cells().size(); row++) {
            StringJoiner line = new StringJoiner(separator, "", trailing + lineEnd).add(row < 0 ? "id" : "r" + row);
            for (int i = 0; i < columns.size(); i++) {
                String cell = row < 0 ? "é" + i : columns.get(i).cells().get(row);
                boolean quoted = quoteAll || cell.contains(separator) || cell.contains("\n") || cell.contains("\"");
                line.add(padding + (quoted ? '"' + cell.replace("\"", "\"\"") + '"' : cell) + padding);
            }
            text.append(line)
                    .append(
                            random.nextInt(30) == 0
                                    ? separator.repeat(random.nextInt(2) * columns.size()) + lineEnd
                                    : "");
        }
        Charset encoding =
                Charset.forName(pick(List.of("UTF-8", "UTF-8", "UTF-16LE", "UTF-16BE", "windows-1252"), random));
        String mark = encoding.name().startsWith("UTF") && random.nextBoolean() ? "\ufeff" : "";
        return (mark + text).replace('\u202f', '\u00a0').getBytes(encoding);
    }

    @Property(seed = "4", tries = 75)
    void aTableReadsBackTheSameFromAnyDialectAndFromItsExport(@ForAll long seed) throws IOException {
        SplittableRandom random = new SplittableRandom(seed);
        Locale locale = pick(List.of(Locale.US, Locale.GERMANY, Locale.FRANCE), random);
        int rows = random.nextInt(100) == 0 ? 30_000 : random.nextInt(2, 150);
        List<Column> columns = random.ints(random.nextInt(1, 8), 0, 7).boxed().toList().stream()
                .map(kind -> column(kind, rows, random, locale))
                .toList();
        Path home = Files.createTempDirectory("adit-dialects");
        try {
            Reading reading = Reading.of(home, Reading.write(home, "t.txt", write(columns, random)));

            assertThat(reading.types()).hasSize(columns.size() + 1);
            for (int i = 0; i < columns.size(); i++) {
                assertThat(reading.types().get("é" + i))
                        .as(reading.warnings())
                        .isEqualTo(columns.get(i).type());
                assertThat(reading.cells().get("é" + i))
                        .isEqualTo(columns.get(i).values());
            }
            String exported = Run.of(home, "export", "t").output();
            assertThat(Reading.ofText(home, exported)).hasToString(reading.toString());
        } finally {
            Project.delete(home);
        }
    }
}

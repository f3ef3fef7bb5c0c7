package org.adit.server.ingest.infer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.adit.server.testing.Reading;
import org.adit.server.testing.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TypeInferenceTest {
    @TempDir
    Path home;

    private Reading column(String cells, Object... options) {
        return Reading.ofText(
                home,
                Stream.of(cells.split(" / ", -1))
                        .map(cell -> "k,\"" + cell + "\"\n")
                        .collect(Collectors.joining("", "key,x\n", "")),
                options);
    }

    private static String shown(Reading reading) {
        return reading.types().get("x") + " "
                + String.join(" / ", reading.cells().get("x"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            1,234.5 / 12 / -1,000,000          | number 1234.5 / 12 / -1000000                |
            1.234,5 / 1.000 / 0,25             | number 1234.5 / 1000 / 0.25                  |
            1 234,5 / 1'000 / 2,5E3            | number 1234.5 / 1000 / 2500                  |
            12,34,567 / 5                      | number 1234567 / 5                           |
            $5.50 / -$2 / ($1,200.00) / $-3    | number 5.5 / -2 / -1200 / -3                 |
            5,5 € / 7 €                        | number 5.5 / 7                               |
            15% / 2.5 % / −3% / 4-%            | number 15 / 2.5 / -3 / -4                    |
            1e3 / Inf / -infinity / ∞          | number 1000 / inf / -inf / inf               |
            1.234 / 5.678                      | number 1.234 / 5.678                         |
            1 / NA / nan / #N/A / ?            | `number 1 /  /  /  / `                       |
            1,234 / 5,678                      | number 1234 / 5678                           | for 1.234 give --decimal comma
            15% / 0.2                          | number 15 / 0.2                              | with and without %
            1 / #DIV/0! / 3                    | number 1 /  / 3                              | '#DIV/0!' on line 3
            1 / ca. 2 / 3                      | text 1 / ca. 2 / 3                           | 'ca. 2' on line 3
            $5 / €6                            | text $5 / €6                                 | mixes $ and €
            5 kg / 6 kg                        | text 5 kg / 6 kg                             | --type x=number
            1.5 / 2,5 / 3.5 / 4,5              | text 1.5 / 2,5 / 3.5 / 4,5                   | mixes two spellings
            007 / 12 / 12345678901234567890123 | text 007 / 12 / 12345678901234567890123      |
            10.100.200.100 / 192.168.100.200   | text 10.100.200.100 / 192.168.100.200        |
            +31612345678 / +4930123456         | text +31612345678 / +4930123456              |
            inf / inf                          | text inf / inf                               |
            1.2.10 / 1.2.11                    | text 1.2.10 / 1.2.11                         |
            2024-03-05 / 2024/3/6 / NA         | `date 2024-03-05 / 2024-03-06 / `            |
            05/03/2024 / 13/03/2024            | date 2024-03-05 / 2024-03-13                 |
            3/5/2024 / 3/13/2024               | date 2024-03-05 / 2024-03-13                 |
            05.03.2024 / 06.03.2024            | date 2024-03-05 / 2024-03-06                 |
            5 Mar 2024 / March 6th, 2024 / 07MAR2024 / Fri, 8-Mar-2024 | date 2024-03-05 / 2024-03-06 / 2024-03-07 / 2024-03-08 |
            2024-03-05 00:00:00                | date 2024-03-05                              |
            2024-03-05T10:00:00+02:00 / 2024-03-05 23:30:00.25Z | timestamp 2024-03-05T08:00:00 / 2024-03-05T23:30:00.25 |
            3/25/2024 12:05 AM / 3/25/2024 1:00:09 pm | timestamp 2024-03-25T00:05:00 / 2024-03-25T13:00:09 |
            03/05/2024 / 04/05/2024            | date 2024-03-05 / 2024-04-05                 | for 2024-05-03 give --date-format dmy
            25/12/68 / 25/12/69                | date 2068-12-25 / 1969-12-25                 | two-digit years
            13/01/2024 / 01/13/2024            | text 13/01/2024 / 01/13/2024                 | mixes two spellings
            2023-02-29 / 2023-04-31            | text 2023-02-29 / 2023-04-31                 |
            TRUE / false / True / NA           | `boolean true / false / true / `             |
            WAHR / FALSCH / yes                | boolean true / false / true                  |
            Yes / No                           | text Yes / No                                |
            Yes / NO / y / no                  | text yes / no / yes / no                     |
            f / y / n                          | text f / y / n                               |
            """)
    void aColumnIsReadAsAPersonWouldReadIt(String cells, String expected, String warning) {
        Reading reading = column(cells);

        assertThat(shown(reading)).isEqualTo(expected);
        if (warning == null) {
            assertThat(reading.warnings()).isEmpty();
        } else {
            assertThat(reading.warnings()).contains(warning).hasLineCount(1);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1,234 / 5,678        | --decimal     | comma        | number 1.234 / 5.678
            1.234 / 5.678        | --decimal     | ,            | number 1234 / 5678
            03/05/2024           | --date-format | DMY          | date 2024-05-03
            20240305 / 20241231  | --date-format | yyyyMMdd     | date 2024-03-05 / 2024-12-31
            20240305 1030        | --date-format | %Y%m%d %H%M  | timestamp 2024-03-05T10:30:00
            03.2024              | --date-format | MM.yyyy      | date 2024-03-01
            12 / 1.50            | --type        | X=text       | text 12 / 1.50
            12 / 1.50            | --type        | *=text       | text 12 / 1.50
            007 / 5 kg           | --type        | x=number     | number 7 / 5
            45356 / 20240306     | --type        | x=date       | date 2024-03-05 / 2024-03-06
            2024-03-05           | --type        | x=timestamp  | timestamp 2024-03-05T00:00:00
            1 / 0 / y            | --type        | x=boolean    | boolean true / false / true
            1 / none / 2         | --missing     | none         | number 1 /  / 2
            """)
    void anOptionOverridesTheGuessInSilence(String cells, String option, String value, String expected) {
        Reading reading = column(cells, option, value);

        assertThat(shown(reading)).isEqualTo(expected);
        assertThat(reading.warnings()).isEmpty();
    }

    @Test
    void theLastRowDecides() {
        int rows = 200_000;
        Reading reading = Reading.ofText(
                home,
                "a;b;c;d;e\n" + "1;01/02/2024;2024-01-01;7;1,500\n".repeat(rows)
                        + "0,5;01/13/2024;2024-01-01 09:00;07;2,25\n");

        assertThat(reading.types().values()).containsExactly("number", "date", "timestamp", "text", "number");
        assertThat(reading.cells().values().stream().map(List::getFirst))
                .containsExactly("1", "2024-01-02", "2024-01-01T00:00:00", "7", "1.5");
        assertThat(reading.warnings())
                .contains("d is read as text", "'07' on line " + (rows + 2))
                .hasLineCount(1);
    }

    @Test
    void aFewStrayWordsAreNamedByTheirLine() {
        String rows = "\"two\nlines\",1\n\n".repeat(100_000);
        Reading reading = Reading.ofText(home, "# note\nk,x\n" + rows + "k,oops\n" + rows + "k,other\n");

        assertThat(reading.types()).containsEntry("x", "number");
        assertThat(reading.warnings()).contains("2 cells, first 'oops' on line 300003", "--type x=text");
    }

    @Test
    void otherColumnsSettleADoubt() {
        Reading reading = Reading.ofText(home, "a\tb\tc\td\n1.500\t2,5\t01/02/2024\t25/12/2024\n");

        assertThat(reading).hasToString("a number [1500]; b number [2.5]; c date [2024-02-01]; d date [2024-12-25]");
        assertThat(reading.warnings()).contains("as in other columns").hasLineCount(2);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2024-01-31 | 01/02/2024       | say which with --date-format dmy or --date-format mdy
            2024-01-31 | 2024-02-01 10:00 | has times of day
            2024-01-31 | soon             | the file has 'soon' on line 2
            true       | 2                | holds booleans in the table
            """)
    void anAppendIsNotLeftToAGuess(String stored, String added, String message) {
        column(stored);

        Run append = Run.of(
                home,
                "append",
                Reading.write(home, "more.csv", ("X,KEY\n" + added + ",k\n").getBytes(UTF_8)),
                "--to",
                "t");

        assertThat(append.status()).isOne();
        assertThat(append.errors()).contains(message);
    }

    @Test
    void anAppendTakesTheTablesSpellingOfYesAndNo() {
        column("Yes / No");
        Run.of(home, "append", Reading.write(home, "more.csv", "key,x\nk,YES\nk,n\n".getBytes(UTF_8)), "--to", "t");

        assertThat(Run.of(home, "export", "t", "--columns", "x").output()).isEqualTo("x\nYes\nNo\nYes\nNo\n");
    }
}

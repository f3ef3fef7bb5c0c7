package org.adit.server.ingest.layout;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import java.nio.file.Path;
import org.adit.server.testing.Reading;
import org.adit.server.testing.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class TableLayoutTest {
    @TempDir
    Path home;

    private Reading read(String lines, String options) {
        return Reading.ofText(
                home, lines.replace('/', '\n'), (Object[]) (options == null ? new String[0] : options.split(" ", -1)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            sep=;/name;age/Al;3/Bo;4                                 |                  |
            `# made by hand/#/name,age/Al,3/Bo,4`                    |                  |
            name,age,,/Al,3,,/,,,/Bo,4,,/,,,                         |                  |
            name,age/Al,3,/Bo,4,                                     |                  |
            Staff list//name,age/Al,3/Bo,4                           |                  | skipped the 2 lines above line 3
            Staff,/,/name,age/Al,3/Bo,4                              |                  | --skip
            Staff, March, 2024/name;age/Al;3/Bo;4                    |                  | --skip
            "Staff" list/name,age/Al,3/Bo,4                          |                  | --skip
            Source:,HR/Printed:,2024-01-31//name,age/Al,3/Bo,4       |                  | above line 4
            a,b/c,d/name,age/Al,3/Bo,4                               | --skip 2         |
            name,age/Al,3/Bo,4/Total,7//(2 rows)/                    | --skip-last 2    |
            name,age/Al,3/x/Bo,4/y,5,6/"z"z,7                        | --bad-rows skip  | skipped 3 bad rows; the first, line 3,
            """)
    void theTableIsFoundInWhatSurroundsIt(String lines, String options, String warning) {
        Reading reading = read(lines, options);

        assertThat(reading).hasToString("name text [Al, Bo]; age number [3, 4]");
        if (warning == null) {
            assertThat(reading.warnings()).isEmpty();
        } else {
            assertThat(reading.warnings()).contains(warning).hasLineCount(1);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            Al,3/Bo,4                  |                 | column1 text [Al, Bo]; column2 number [3, 4]                 | --header yes
            1,5;2,5/3,5;4,5            |                 | column1 number [1.5, 3.5]; column2 number [2.5, 4.5]         | --header yes
            p,x/e,x/p,b                |                 | column1 text [p, e, p]; column2 text [x, x, b]               | --header yes
            Al,3/Bo,4                  | --header yes    | Al text [Bo]; 3 number [4]                                   |
            a,b/c,d                    | --header no     | column1 text [a, c]; column2 text [b, d]                     |
            land,2019,2020/NL,5,6      |                 | land text [NL]; 2019 number [5]; 2020 number [6]             |
            ,a/0,x/1,y                 |                 | column1 number [0, 1]; a text [x, y]                         | column1
            "a","b"/"1","x",5/"2","y",6 |                | column1 number [1, 2]; a text [x, y]; b number [5, 6]        | column1
            `#,name/1,Al/2,Bo`         |                 | `# number [1, 2]; name text [Al, Bo]`                        |
            unit price/1,5/2/2,25      |                 | unit price number [1.5, 2, 2.25]                             |
            tags/a;b/c/d;e/f;g;h/i;j   |                 | tags text [a;b, c, d;e, f;g;h, i;j]                                         |
            Sales/name,town/Al,NY      |                 | name text [Al]; town text [NY]                               | --skip
            By:,Al//name,town/Al,NY    |                 | name text [Al]; town text [NY]                               | --skip
            item;price, net/a;1,5      |                 | item text [a]; price, net number [1.5]                       |
            a,1999,2001/b,,2002/c,1980,2003 |            | column1 text [a, b, c]; column2 number [1999, , 1980]; column3 number [2001, 2002, 2003] | --header yes
            k,n/a,1//b,odd/c,2/d,3/e,4 |                 | k text [a, b, c, d, e]; n text [1, odd, 2, 3, 4]             | 'odd' on line 4
            "a" "b"/"1" 1.5 "x"/"2" 2 "y" |              | column1 number [1, 2]; a number [1.5, 2]; b text [x, y]      | column1
            a,b/1,"say \\"no\\""        | --quotes backslash | a number [1]; b text [say "no"]                           |
            a,b/1,"Hi" he said         | --quotes none   | a number [1]; b text ["Hi" he said]                          |
            x/1/""/2                   |                 | x number [1, , 2]                                            |
            a,b,c/1,2,/3,4             |                 | a number [1, 3]; b number [2, 4]; c text [, ]                | first on line 3
            a,b/1,2/3                  | --bad-rows fill | a number [1, 3]; b number [2, ]                              | first on line 3
            a,b/x,2/y,3/Total,5        |                 | a text [x, y, Total]; b number [2, 3, 5]                     | --skip-last 1
            """)
    void theHeaderAndTheRowsAreToldApart(String lines, String options, String expected, String warning) {
        Reading reading = read(lines, options);

        assertThat(reading).hasToString(expected);
        if (warning == null) {
            assertThat(reading.warnings()).isEmpty();
        } else {
            assertThat(reading.warnings()).contains(warning).hasLineCount(1);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            a,b/1,2/3,4,5/6,7,8/9,9,9 | line 3 has 3 cells
            a,b/x,1,5/y,2,5           | line 2 has 3 cells
            a,b,c/1,2/3,4/5,6,7       | line 2 has 2 cells
            a,"b/1,2/3,4              | line 1 opens a quote
            """)
    void aRaggedFileIsNotTakenForOneWithTitles(String lines, String message) {
        Run run = Run.of(
                home,
                "describe",
                Reading.write(home, "t.csv", lines.replace('/', '\n').getBytes(UTF_8)));

        assertThat(run.status()).isOne();
        assertThat(run.errors()).contains(message);
    }

    @Test
    void aShortRowIsRefusedEvenIfItsColumnIsFilledOnlyFarBelow() {
        Path file = Reading.write(
                home, "t.csv", ("a,b,c\n1,2,\n3,4\n" + "5,6,\n".repeat(400_000) + "7,8,9\n").getBytes(UTF_8));

        assertThat(Run.of(home, "describe", file).errors()).contains("line 3 has 2 cells");
    }

    @Test
    void describeShowsWhatWasDetected() {
        Path file = Reading.write(
                home, "t.csv", "Titel\n\nOrt;Preis\nKöln;1,5 €\n".getBytes(Charset.forName("windows-1252")));

        JsonNode described = Run.of(home, "describe", file, "--format", "json").json();

        assertThat(described.get("summary").toString())
                .contains("\"encoding\":\"windows-1252\",\"separator\":\";\",\"header\":true,\"skip\":2");
        assertThat(described.get("rows").get(1).get("read_as").asString()).isEqualTo("decimal comma, in €");
    }
}

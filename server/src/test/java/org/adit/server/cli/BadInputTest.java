package org.adit.server.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.adit.server.testing.Run;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each fault gets one message with its cause and remedy, and changes no stored table. */
class BadInputTest {
    @TempDir
    Path home;

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            ``                   | load FILE --as kept                         | 1 | is empty; it needs a header
            /  /                 | load FILE --as kept                         | 1 | is empty
            a,b/                 | load FILE --as kept                         | 1 | has a header but no rows
            a,b/1,2/3,4,5        | load FILE --as kept                         | 1 | line 3 has 3 cells, but the header has 2
            a,b/1,2/3,"x/5,6     | load FILE --as kept                         | 1 | line 3 opens a quote that is never closed
            a,b/1,2/é,3          | load FILE --as kept --encoding utf-8        | 1 | line 3 is not UTF-8; name the file's encoding
            a,b/1,2              | load FILE --as kept --where a=5             | 1 | meets --where a=5
            a,b/1,2              | load absent.csv --as kept                   | 1 | no file absent.csv; check the path
            a,b/1,2              | load FILE --as ../kept                      | 2 | a name is not a path
            a,b/1,2              | load FILE                                   | 2 | replace it with --as kept
            a,b/1,2              | drop ../tables                              | 2 | a name is not a path
            a,b/1,2              | drop kep                                    | 1 | did you mean kept?
            a,b/1,2              | describe kep                                | 1 | did you mean kept?
            a,b/1,2              | describe absent.csv                         | 1 | no file absent.csv
            a,b/1,2              | describe kept --missing x                   | 2 | kept is a stored table
            age,churn/1,y/2,n    | rules FILE --target chrun=y                 | 1 | no column chrun; did you mean churn?
            age,churn/1,y/2,n    | rules FILE --target churn=y --ignore aeg    | 1 | did you mean age?
            age,churn/1,y/2,n    | rules FILE --target churn=y --where zz=1    | 1 | its columns are age, churn
            age,churn/1,y/2,n    | rules FILE --target churn=yes               | 1 | churn is never 'yes'; choose one of its values: n, y
            age,churn/1,y/2,n    | rules FILE --target age=old                 | 1 | choose one of its values: 1, 2
            age,churn/1,y/2,y    | rules FILE --target churn=y                 | 1 | a single class
            age,churn/1,y/2,y    | rules FILE --target churn                   | 1 | a single class
            age,churn/1,y/1,n    | rules FILE --target age                     | 1 | a single class
            age,churn/1,/2,?     | rules FILE --target churn=y                 | 1 | has no value in any row
            age,c/1,x/2,y        | rules FILE --target c=x --ignore age        | 2 | no column beside the target
            age,c/1,x/2,y        | rules FILE --target c=x --where age<        | 2 | expected a value
            age,c/1,x/2,y        | rules FILE                                  | 2 | rules needs --target
            age,c/1,x/2,y        | rules FILE --taget c=x                      | 2 | did you mean --target?
            age,c/1,x/2,y        | rules FILE --target c=x --depth 0           | 2 | --depth must be from 1 to 64, not 0
            age,c/1,x/2,y        | rules FILE --target c=x --width -1          | 2 | --width must be from 1 to 10,000
            age,c/1,x/2,y        | rules FILE --target c=x --top many          | 2 | --top must be a whole number
            age,c/1,x/2,y        | rules FILE --target c=x --min-cover 0       | 2 | --min-cover must be
            age,c/1,x/2,y        | rules FILE --target c=x --threads 0         | 2 | --threads must be from 1
            age,c/1,x/2,y        | rules FILE --target c=x --memory lots       | 2 | --memory must be a size
            age,c/1,x/2,y        | rules FILE --target c=x --quality best      | 2 | one of z, wracc, confidence
            age,c/1,x/2,y        | rules FILE extra --target c=x               | 2 | there is no file 'extra'
            a,b/1,2              | itemsets FILE --min-count abc               | 2 | --min-count must be a whole number
            a,b/1,2              | export FILE --top 0                         | 2 | --top must be at least 1, not 0
            a,b/1,2              | describe FILE --output page.html            | 2 | with --html page.html
            a,b/1,2              | apply kept FILE                             | 2 | kept is no set of rules
            a,b/1,2              | estimate kept --where x=1                   | 2 | kept is no synopsis
            age,c/1,x/2,y        | rules FILE --target c=x --as kept           | 2 | choose another name for --as
            a/1                  | rulez FILE                                  | 2 | did you mean rules?
            a/1                  | generate shoes                              | 2 | one of insurance, agrawal
            a/1                  | generate agrawal --rows 0                   | 2 | --rows must be from 1
            """)
    void isRefused(String content, String command, int status, String message) throws IOException {
        Path file = Files.writeString(home.resolve("kept.csv"), "x\n1\n2\n");
        assertThat(Run.of(home, "load", file).status()).isZero();
        List<Path> before = files();
        Files.writeString(file, content.replace('/', '\n'), StandardCharsets.ISO_8859_1);

        Run run = Run.of(
                home,
                Stream.of(command.split(" "))
                        .map(word -> word.equals("FILE") ? file : word)
                        .toArray());

        assertThat(run.errors()).startsWith("adit: ").contains(message).hasLineCount(1);
        assertThat(run.status()).isEqualTo(status);
        assertThat(run.output()).isEmpty();
        assertThat(files()).isEqualTo(before);
        assertThat(Run.of(home, "describe", "kept", "--format", "csv").output()).endsWith("x,number,2,0,1,2\n");
    }

    private List<Path> files() throws IOException {
        try (Stream<Path> files = Files.walk(home)) {
            return files.sorted().toList();
        }
    }
}

package org.adit.server.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.adit.server.testing.Project;
import org.adit.server.testing.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** What {@code tables} says of a table, and changing only a version that was seen. */
class VersionsTest {
    @TempDir
    Path home;

    private JsonNode tables() {
        return Run.of(home, "tables", "--format", "json").json().get("rows");
    }

    private Run change(String command, String version) {
        Stream<Object> words =
                Stream.of(command.split(" ", -1)).map(word -> word.equals("FILE") ? Project.EXAMPLE : word);
        return Run.of(
                home, Stream.concat(words, Stream.of("--if-version", version)).toArray());
    }

    @ParameterizedTest
    @ValueSource(strings = {"load FILE --as t", "append FILE --to t", "drop t"})
    void anotherVersionStaysAsItIs(String command) {
        assertThat(change("load FILE --as t", "none").status()).isZero();
        String old = tables().at("/0/version").asString();
        Run.of(home, "delete", "t", "--where", "age > 60");
        JsonNode before = tables();
        assertThat(change(command, old).errors()).contains("changed or removed in the meantime");
        assertThat(change(command, "none").errors()).contains("there is a table t already");
        assertThat(tables()).isEqualTo(before);
        assertThat(change(command, before.at("/0/version").asString()).status()).isZero();
        assertThat(tables()).isNotEqualTo(before);
    }

    @Test
    void storedResultsHaveTheirKinds() {
        Run.of(home, "load", Project.EXAMPLE, "--as", "a");
        Run.of(home, "rules", "a", "--target", "accident=yes", "--as", "b");
        Run.of(home, "tree", "a", "--target", "accident", "--as", "c");
        Run.of(home, "associations", "a", "--min-support", "10%", "--as", "d");
        Run.of(home, "synopsis", "a", "--columns", "age", "--as", "e");
        assertThat(tables().findValuesAsString("kind"))
                .isEqualTo(List.of("table", "rules", "tree", "result", "result"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "rules FILE --target accident=yes",
                "tree FILE --target accident",
                "compare FILE --target accident=yes --after age>57"
            })
    void aResultReplacesOnlyTheVersionThatWasSeen(String command) {
        assertThat(change(command, "none").errors()).contains("--as");
        assertThat(change(command + " --as r", "none").status()).isZero();
        String first = tables().at("/0/version").asString();
        assertThat(change(command + " --as r", "none").errors()).contains("already");
        assertThat(change(command + " --as r", first).status()).isZero();
        assertThat(change(command + " --as r", first).errors()).contains("in the meantime");
    }
}

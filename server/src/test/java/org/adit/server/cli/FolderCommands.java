package org.adit.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.util.stream.Stream;
import org.adit.server.testing.Reading;
import org.adit.server.testing.Run;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** Runs commands on files in a folder of each test's own. */
abstract class FolderCommands {
    @TempDir
    Path home;

    Path write(String name, String text) {
        return Reading.write(home, name, text.getBytes(UTF_8));
    }

    JsonNode json(Object... arguments) {
        return Run.of(
                        home,
                        Stream.concat(Stream.of(arguments), Stream.of("--format", "json"))
                                .toArray())
                .json();
    }
}

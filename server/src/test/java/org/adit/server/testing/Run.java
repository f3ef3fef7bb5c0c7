package org.adit.server.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.adit.server.cli.Cli;
import org.adit.server.cli.Console;
import org.adit.server.storage.Disk;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** One command line, run in this process on real files. */
public record Run(int status, String output, String errors) {
    /** Runs with the data folder and the temporary folder inside {@code home}. */
    public static Run of(Path home, Disk disk, byte[] input, Object... arguments) {
        ByteArrayOutputStream output = new ByteArrayOutputStream();
        ByteArrayOutputStream errors = new ByteArrayOutputStream();
        Map<String, String> environment =
                Map.of("ADIT_DATA", home.resolve("data").toString(), "TMPDIR", home.toString(), "ADIT_DEBUG", "1");
        Console console =
                new Console(new ByteArrayInputStream(input), output, errors, false, false, false, environment);
        int status = new Cli(console, disk)
                .run(Stream.of(arguments).map(String::valueOf).toList());
        return new Run(status, output.toString(UTF_8), errors.toString(UTF_8));
    }

    public static Run of(Path home, Object... arguments) {
        return of(home, Disk.LOCAL, new byte[0], arguments);
    }

    /** Splits a command as bash does. */
    public static List<String> wordsOf(String command) throws IOException {
        Process bash = new ProcessBuilder("bash").start();
        try (OutputStream script = bash.getOutputStream()) {
            script.write(("printf '%s\\0' " + command).getBytes(UTF_8));
        }
        return List.of(new String(bash.getInputStream().readAllBytes(), UTF_8).split("\0", 0));
    }

    public JsonNode json() {
        assertThat(status).as(errors).isZero();
        return JsonMapper.shared().readTree(output);
    }
}

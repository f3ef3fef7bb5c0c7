package org.adit.server.net;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.adit.server.storage.Disk;
import org.adit.server.testing.Telnet;
import org.adit.server.testing.TestServer;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each script is statements, marked with "> ", and the replies that they must get. All are sent before any is read. */
class ScriptsTest {
    static List<Path> scripts() {
        return Disk.LOCAL.list(Path.of("src/test/resources/scripts"));
    }

    @ParameterizedTest
    @MethodSource("scripts")
    void getsItsReplies(Path script, @TempDir Path home) throws IOException {
        String expected = Files.readString(script);
        List<String> statements = expected.lines()
                .filter(line -> line.startsWith("> "))
                .map(line -> line.substring(2))
                .toList();
        try (TestServer server = new TestServer(home).start();
                Telnet telnet = server.telnet()) {
            assertThat(telnet.greeting).isEqualTo("ADIT 1");
            telnet.send(String.join("\n\n", statements));
            telnet.socket.shutdownOutput();
            StringBuilder actual = new StringBuilder();
            for (String statement : statements) {
                actual.append("> ")
                        .append(statement)
                        .append('\n')
                        .append(telnet.reply().replace(server.data.toString(), "DATA"));
            }
            assertThat(actual.toString()).isEqualTo(expected);
            assertThat(telnet.reply()).isEmpty();
            assertThat(server.log).hasSameSizeAs(statements);
        }
    }
}

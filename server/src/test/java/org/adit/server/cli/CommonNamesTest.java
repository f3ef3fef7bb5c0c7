package org.adit.server.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.adit.client.AditClient;
import org.adit.protocol.api.Request;
import org.adit.server.testing.Project;
import org.adit.server.testing.Run;
import org.adit.server.testing.Telnet;
import org.adit.server.testing.TestServer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.json.JsonMapper;

/** Where verbs named one meaning differently, each also takes a common name. */
class CommonNamesTest {
    @TempDir
    Path home;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            tree         | --target=accident                     | max-depth  | depth     | 1
            tree         | --target=accident                     | min-leaf   | min-count | 3000
            rules        | --target=accident=yes                 | min-cover  | min-count | 10%
            compare      | --target=accident=yes --after=age>57  | min-cover  | min-count | 40%
            rules        | --target=accident=yes                 | quality    | by        | wracc
            associations | --top=5                               | sort       | by        | support
            dependencies | --k=2                                 | with       | about     | age
            synopsis     | --columns=age                         | resolution | bins      | 4
            """)
    void everyFrontEndTakesBothNames(String verb, String others, String own, String common, String value)
            throws Exception {
        Request plain = Request.of(verb, "t");
        for (String option : others.split(" ", 0)) {
            String[] nameAndValue = option.substring(2).split("=", 2);
            plain = plain.with(nameAndValue[0], nameAndValue[1]);
        }
        Request byOwn = plain.with(own, value);
        Request byCommon = plain.with(common, value);
        Run.of(home, "load", Project.EXAMPLE, "--as", "t");

        assertThat(onCommandLine(byCommon)).isEqualTo(onCommandLine(byOwn)).isNotEqualTo(onCommandLine(plain));
        try (TestServer server = new TestServer(home).start();
                AditClient client = server.client();
                Telnet telnet = server.telnet()) {
            client.load(Project.EXAMPLE, "t");
            assertThat(client.run(byCommon).rows()).isEqualTo(client.run(byOwn).rows());
            assertThat(overHttp(server, byCommon)).isEqualTo(overHttp(server, byOwn));
            assertThat(telnet.ask("help(" + verb + ")")).contains("Also named " + common.replace('-', '_') + ".");
        }
    }

    private String onCommandLine(Request request) {
        Run run = Run.of(
                home,
                Stream.concat(
                                Stream.of(request.verb(), "t", "--format=json"),
                                request.options().entrySet().stream().map(option -> "--" + option))
                        .toArray());
        return run.json().get("rows").toString();
    }

    private static String overHttp(TestServer server, Request request) throws Exception {
        Map<String, Object> body =
                request.with("source", "t").with("format", "csv").options();
        try (HttpClient http =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build()) {
            HttpResponse<String> answer = http.send(
                    HttpRequest.newBuilder(URI.create(server.page() + "api/" + request.verb()))
                            .POST(HttpRequest.BodyPublishers.ofString(
                                    JsonMapper.shared().writeValueAsString(body)))
                            .build(),
                    HttpResponse.BodyHandlers.ofString());
            assertThat(answer.statusCode()).as(answer.body()).isEqualTo(200);
            return answer.body();
        }
    }

    @Test
    void sqlFileWritesWhatSqlGives() throws IOException {
        Path file = home.resolve("out.sql");
        Run printed = Run.of(home, "rules", Project.EXAMPLE, "--target", "accident=yes", "--sql");
        Run quiet = Run.of(home, "rules", Project.EXAMPLE, "--target", "accident=yes", "--sql-file", file);
        assertThat(quiet.output()).doesNotContain("WHERE");
        assertThat(Files.readAllLines(file))
                .hasSize(3)
                .isEqualTo(printed.output()
                        .lines()
                        .filter(line -> line.startsWith("WHERE "))
                        .toList());

        Path released = home.resolve("released.sql");
        Run.of(home, "tree", Project.EXAMPLE, "--target", "accident", "--sql", released, "--sql-file", file);
        assertThat(file).content().startsWith("CASE").isEqualTo(Files.readString(released));
    }
}

package org.adit.server.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.adit.protocol.Limits;
import org.adit.server.testing.Project;
import org.adit.server.testing.Run;
import org.adit.server.testing.TestServer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class RouteTest {
    private static final String RULES = "{\"source\": \"t\", \"target\": \"accident=yes\"";

    @TempDir
    Path home;

    private TestServer server;
    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    @BeforeEach
    void create() {
        server = new TestServer(home);
    }

    @AfterEach
    void stop() {
        http.shutdownNow();
        server.close();
    }

    private HttpResponse<String> post(String path, String body, String... headers) throws Exception {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(server.page() + "api/" + path))
                .POST(HttpRequest.BodyPublishers.ofString(body));
        return http.send(
                (headers.length == 0 ? request : request.headers(headers)).build(),
                HttpResponse.BodyHandlers.ofString());
    }

    private static JsonNode json(String text) {
        return JsonMapper.shared().readTree(text);
    }

    private String uploadExample() throws Exception {
        return "{\"source\": \"t.csv\", \"upload\": "
                + json(post("uploads?name=t.csv", Files.readString(Project.EXAMPLE))
                                .body())
                        .get("upload") + "}";
    }

    private void startWithExample() throws Exception {
        server.start();
        assertThat(post("load", uploadExample()).statusCode()).isEqualTo(200);
    }

    private Socket send(String request) throws IOException {
        Socket socket = new Socket(
                InetAddress.getLoopbackAddress(), URI.create(server.page()).getPort());
        socket.setSoTimeout(20_000);
        socket.getOutputStream().write(request.getBytes(UTF_8));
        return socket;
    }

    private String answerTo(String head) throws IOException {
        try (Socket socket = send(head + "\r\nConnection: close\r\n\r\n")) {
            return new String(socket.getInputStream().readAllBytes(), UTF_8);
        }
    }

    @Test
    void answersAsTheCommandLineDoes() throws Exception {
        startWithExample();
        JsonNode local = Run.of(home, "rules", Project.EXAMPLE, "--target", "accident=yes", "--format", "json")
                .json();
        assertThat(json(post("rules", RULES + "}").body()).get("rows"))
                .isNotEmpty()
                .isEqualTo(local.get("rows"));
        assertThat(post("rules", RULES + ", \"format\": \"csv\"}").body())
                .isEqualTo(Run.of(home, "rules", Project.EXAMPLE, "--target", "accident=yes", "--format", "csv")
                        .output());
        assertThat(post("rules", RULES + ", \"format\": \"html\"}").body())
                .startsWith("<!doctype html>")
                .contains("search_tree");
    }

    @Test
    void streamsEachLevelOfTheSearchTree() throws Exception {
        startWithExample();
        List<JsonNode> events = post("rules", RULES + ", \"search_tree\": true, \"width\": 3, \"format\": \"events\"}")
                .body()
                .lines()
                .map(RouteTest::json)
                .toList();
        List<JsonNode> levels = events.stream()
                .filter(event -> event.has("interim"))
                .map(event -> event.get("interim"))
                .toList();
        assertThat(levels).extracting(level -> level.get("level").asInt()).containsExactly(1, 2, 3);
        assertThat(events.getLast().has("end")).isTrue();
        assertThat(levels.getLast().get("search_tree"))
                .hasSizeGreaterThan(4)
                .allSatisfy(node -> assertThat(node.get("cover").asLong())
                        .isEqualTo(post(
                                                "export",
                                                JsonMapper.shared()
                                                        .writeValueAsString(Map.of(
                                                                "source",
                                                                "t",
                                                                "format",
                                                                "csv",
                                                                "where",
                                                                node.get("rule").asString())))
                                        .body()
                                        .lines()
                                        .count()
                                - 1));
    }

    @Test
    void stopsASearchWhoseCallerLeaves() throws Exception {
        startWithExample();
        String body = RULES + ", \"search\": \"exhaustive\", \"depth\": 8, \"permutations\": 9999}";
        try (Socket socket = send("POST /api/rules HTTP/1.1\r\nHost: localhost\r\nContent-Length: " + body.length()
                + "\r\n\r\n" + body)) {
            server.awaitStat("running", 1);
            socket.shutdownOutput();
        }
        server.awaitStat("running", 0);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
 rulez | {} | 404 | UNKNOWN_FUNCTION
 describe | {"source": "absent"} | 404 | UNKNOWN_TABLE
 describe | {"source": "/etc/hostname"} | 403 | FORBIDDEN
 describe | {"source": "a.csv", "upload": "none"} | 404 | UNKNOWN_NAME
 tables | {"output": "x"} | 400 | BAD_ARGUMENT
 tables | {"format": "html"} | 400 | BAD_ARGUMENT
 tables | {"a": {"b": 1}} | 400 | SYNTAX
 tables | {"a": [1 | 400 | SYNTAX
 tables | [] | 400 | SYNTAX
 uploads | a,b | 400 | BAD_ARGUMENT
 """)
    void namesAFailure(String path, String body, int status, String code) throws Exception {
        server.start();
        HttpResponse<String> response = post(path, body);
        assertThat(json(response.body()).at("/error/code").asString()).isEqualTo(code);
        assertThat(response.statusCode()).isEqualTo(status);
    }

    @Test
    void refusesOtherSites() throws Exception {
        server.start();
        assertThat(post("tables", "{}", "Origin", "http://other.example").statusCode())
                .isEqualTo(403);
        assertThat(post("tables", "{}", "Origin", "null").statusCode()).isEqualTo(403);
        assertThat(post("tables", "{}", "Sec-Fetch-Site", "same-site").statusCode())
                .isEqualTo(403);
        assertThat(post("tables", "{}", "Origin", server.page().replaceFirst("/$", ""))
                        .statusCode())
                .isEqualTo(200);
        assertThat(answerTo("GET / HTTP/1.1\r\nHost: rebound.example")).startsWith("HTTP/1.1 403");
        assertThat(answerTo("GET /api/tables HTTP/1.1\r\nHost: localhost")).startsWith("HTTP/1.1 400");
        assertThat(answerTo("GET /../cli/Main.class HTTP/1.1\r\nHost: localhost"))
                .startsWith("HTTP/1.1 404");
        assertThat(answerTo("GET / HTTP/1.1\r\nHost: adit.example:80"))
                .startsWith("HTTP/1.1 200")
                .contains("default-src 'none'; script-src 'self'");
    }

    @Test
    void holdsTheTokenAndTheLimitsOfTheTextPort() throws Exception {
        server.token = "s3cret";
        server.maxUpload = 1000;
        server.start();
        assertThat(post("tables", "{}").statusCode()).isEqualTo(401);
        assertThat(post("uploads?name=a.csv", "a\n1\n", "Authorization", "Bearer guess")
                        .statusCode())
                .isEqualTo(401);
        assertThat(post("tables", "{}", "Authorization", "Bearer s3cret").statusCode())
                .isEqualTo(200);
        assertThat(post("uploads?name=a.csv", "a\n".repeat(600), "Authorization", "Bearer s3cret")
                        .body())
                .contains("LIMIT", "--max-upload");
        assertThat(post("tables", " ".repeat(Limits.MAX_STATEMENT_BYTES + 1), "Authorization", "Bearer s3cret")
                        .body())
                .contains("LIMIT");
        assertThat(server.log)
                .anyMatch(line -> line.contains("/api/tables"))
                .noneMatch(line -> line.contains("s3cret"));
    }

    @Test
    void refusesAConnectionPastTheLimit() throws Exception {
        server.maxConnections = 1;
        server.start();
        assertThat(post("tables", "{}").statusCode()).isEqualTo(200);
        assertThat(answerTo("GET / HTTP/1.1\r\nHost: localhost")).contains("--max-connections");
    }

    @Test
    void forgetsTheOldestUpload() throws Exception {
        server.start();
        String first = uploadExample();
        assertThat(post("describe", first).statusCode()).isEqualTo(200);
        for (int i = 0; i < Limits.MAX_HELD_UPLOADS; i++) {
            post("uploads?name=a.csv", "a\n1\n");
        }
        assertThat(post("describe", first).body()).contains("send the file again");
    }

    @Test
    void servesOldClientsAndThoseWithManyCookies() throws Exception {
        startWithExample();
        String body = "{\"source\": \"t\"}";
        try (Socket socket =
                send("POST /api/export HTTP/1.0\r\nHost: localhost\r\nContent-Type: application/json\r\nCookie: a="
                        + "b".repeat(50_000) + "\r\nContent-Length: " + body.length() + "\r\n\r\n" + body)) {
            String[] answer = new String(socket.getInputStream().readAllBytes(), UTF_8).split("\r\n\r\n", 2);
            assertThat(answer[0])
                    .contains(" 200 ")
                    .doesNotContainIgnoringCase("chunked")
                    .doesNotContainIgnoringCase("content-length");
            assertThat(json(answer[1]).get("rows"))
                    .hasSize(Files.readAllLines(Project.EXAMPLE).size() - 1);
        }
    }
}

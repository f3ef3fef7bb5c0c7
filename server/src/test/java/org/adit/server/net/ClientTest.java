package org.adit.server.net;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.client.AditClient;
import org.adit.client.ClientOptions;
import org.adit.client.Column;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ColumnType;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Reporter;
import org.adit.protocol.Value;
import org.adit.protocol.api.RuleQuery;
import org.adit.protocol.api.Snapshot;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.primitives.Primitives;
import org.adit.server.embed.EmbeddedAdit;
import org.adit.server.service.Verbs;
import org.adit.server.storage.Disk;
import org.adit.server.testing.Model;
import org.adit.server.testing.Project;
import org.adit.server.testing.Run;
import org.adit.server.testing.TestServer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ClientTest {
    @TempDir
    Path home;

    private TestServer server;

    @BeforeEach
    void start() {
        server = new TestServer(home).start();
    }

    @AfterEach
    void stop() {
        server.close();
    }

    private static void assertFails(ErrorCode code, Runnable call) {
        assertThatThrownBy(call::run)
                .isInstanceOfSatisfying(
                        AditException.class, e -> assertThat(e.code()).isEqualTo(code));
    }

    @ParameterizedTest
    @ValueSource(strings = {"table", "csv", "json"})
    void everyVerbPrintsTheSameWithConnect(String format) throws IOException {
        Model model = Model.random(new SplittableRandom(2), 30_000);
        Path file = Files.writeString(home.resolve("t.csv"), model.toCsv(0, model.rows()));
        List<String> commands = List.of(
                "describe FILE",
                "describe - --ignore zip --ignore twin",
                "load FILE",
                "load FILE",
                "append - --to t --where age<3",
                // Before any synopsis, whose size varies with the random version that it compresses.
                "tables",
                "rules t --target amount --direction both --raw",
                "rules FILE --target y=yes --top 3 --missing t1,t2",
                "rules t --target yy",
                "rules t --target y=yes --raw --top 2 --as r",
                "compare t --target y=yes --after age<3",
                "explain FILE --rule age<3 --target y=yes",
                "apply r FILE",
                "tree t --target y --max-depth 2 --as m",
                "predict m FILE --where age<1",
                "model m",
                "combi t --columns town,y",
                "dependencies t --columns town,y,age",
                "distribution t --target y=yes",
                "itemsets t --columns town,y --min-support 1% --as sets",
                "associations FILE --columns town,y --min-support 1%",
                "sequences t --id age --time serial --item town --top 3 --max-length 2",
                "synopsis t --columns age --size 40 --as s",
                "estimate s --where age<3 --exact",
                "export t --top 9",
                "delete t --where price>10",
                "refresh sets",
                "verify t",
                "generate agrawal --rows 30000",
                "drop t",
                "drop t");
        Set<String> succeeded = new HashSet<>();
        for (String command : commands) {
            List<Object> arguments = new ArrayList<>(Stream.of(command.split(" "))
                    .<Object>map(word -> word.equals("FILE") ? file : word)
                    .toList());
            arguments.addAll(List.of("--format", format));
            Run local = Run.of(home, Disk.LOCAL, Files.readAllBytes(file), arguments.toArray());
            arguments.addAll(List.of("--connect", "127.0.0.1:" + server.port()));
            Run remote = Run.of(home, Disk.LOCAL, Files.readAllBytes(file), arguments.toArray());
            assertThat(withoutVersions(remote)
                            .replace(
                                    server.data.toString(), home.resolve("data").toString()))
                    .as(command)
                    .isEqualTo(withoutVersions(local));
            if (remote.status() == 0) {
                succeeded.add(arguments.getFirst().toString());
            }
        }
        assertThat(succeeded).containsAll(Verbs.names());
    }

    /** Each stored table draws a version of its own. */
    private static String withoutVersions(Run run) {
        return run.toString().replaceAll("\"version\":\"\\w+\"", "version");
    }

    @Test
    void theSearchOnTheClientsSideFindsTheServersRules() throws IOException {
        Model model = Model.random(new SplittableRandom(5), 70_000);
        try (AditClient client = server.client()) {
            client.load(Files.writeString(home.resolve("t.csv"), model.toCsv(0, model.rows())), "t");
            Cover where = Cover.ALL.difference(Cover.select(Condition.of("town", Operator.EQUAL, Value.of("t3"))));
            for (RuleQuery query : List.of(
                    RuleQuery.target("y=yes").width(4).raw(),
                    RuleQuery.target("price")
                            .direction("both")
                            .width(3)
                            .depth(2)
                            .where(where)
                            .ignore("serial")
                            .raw())) {
                try (Snapshot table = client.open("t")) {
                    assertThat(EmbeddedAdit.searchRules(table, query))
                            .hasSize(10)
                            .isEqualTo(client.rules("t", query));
                    assertThat(table.work().rowsScanned()).isPositive();
                }
            }
            try (Snapshot table = client.open("t")) {
                List<Cover> many = IntStream.range(0, 30_000)
                        .mapToObj(i -> Cover.select(Condition.of("age", Operator.AT_MOST, Value.of(i % 3))))
                        .toList();
                assertThat(table.count(many)).hasSize(30_000).endsWith(model.rowsOf(many.getLast()).length);
            }
            assertThat(client.stats()).containsEntry("temporaries", 0L);
        }
    }

    @Test
    void valuesAndNamesAreNeverSyntax() throws IOException {
        String column = "a\"); drop(t); (\"";
        String value = "x\\\");\ndrop(t)\t#";
        String csv = Stream.of(column, value, "plain")
                .map(cell -> '"' + cell.replace("\"", "\"\"") + "\"\n")
                .collect(Collectors.joining());
        try (AditClient client = server.client()) {
            client.load(Files.writeString(home.resolve("--odd \"name\".csv"), csv), "t");
            assertThat(client.column("t", column).select(value).slice(0, 5))
                    .containsExactly(new Column.Cell(0, Value.of(value)));
            assertThat(client.column("t", column)
                            .selectAny(List.of(value, "plain", "absent"))
                            .count())
                    .isEqualTo(2);
            assertThat(client.column("t", column).selectMissing().count()).isZero();
            assertThat(client.delete("t", Cover.select(Condition.of(column, Operator.EQUAL, Value.of(value)))))
                    .isEqualTo(1);
            assertThat(client.describe("t")).containsExactly(new ColumnInfo(column, ColumnType.TEXT, 1, 0));
        }
    }

    @Test
    void failuresCarryTheirCodeAndLeaveTheConnectionUsable() {
        try (AditClient client =
                AditClient.connect(ClientOptions.of("127.0.0.1", server.port()).withTimeout(Duration.ofSeconds(1)))) {
            assertFails(
                    ErrorCode.UNKNOWN_TABLE, () -> client.column("none", "a").count());
            assertFails(ErrorCode.BAD_INPUT, () -> client.load(home.resolve("absent.csv"), "t"));
            assertFails(ErrorCode.SYNTAX, () -> client.execute("tables\ntables"));
            assertFails(ErrorCode.SYNTAX, () -> client.execute(" # nothing"));
            assertFails(ErrorCode.TIMEOUT, () -> client.execute("generate(agrawal, rows: 2000000000).count"));
            CompletableFuture.delayedExecutor(200, TimeUnit.MILLISECONDS).execute(client::cancel);
            assertFails(ErrorCode.CANCELLED, () -> client.execute("generate(agrawal, rows: 2000000000).count"));
            int cells = client.execute(
                    "generate(agrawal, rows: 2000000000)",
                    Reporter.SILENT,
                    result -> result.rows().iterator().next().size());
            assertThat(cells).isEqualTo(10);
            assertThat(client.tables()).isEmpty();
            server.close();
            assertFails(ErrorCode.CONNECTION, client::tables);
        }
    }

    /** The server stops while the client reads its file: before any part, or with some of them unanswered. */
    @ParameterizedTest
    @ValueSource(ints = {0, 1 << 20, 8 << 20})
    void anUploadSaysThatTheServerIsStopping(int bytesBefore) {
        InputStream stopping = new InputStream() {
            @Override
            public int read() {
                server.close();
                return -1;
            }

            @Override
            public int read(byte[] target, int from, int length) {
                return read();
            }
        };
        InputStream content = new SequenceInputStream(
                new SequenceInputStream(new ByteArrayInputStream(new byte[bytesBefore]), stopping),
                new ByteArrayInputStream(new byte[8 << 20]));
        try (AditClient client = server.client()) {
            assertThatThrownBy(() -> client.upload("t.csv", content, Reporter.SILENT, -1))
                    .isInstanceOf(AditException.class)
                    .hasMessageContaining("the server is stopping");
        }
    }

    @Test
    void aScriptAndTheShellRunHereOrThere() throws IOException {
        String statements = "# a comment\nload(\"" + Project.EXAMPLE
                + "\", as: t)\n\nm = t.gender.select('m')\nt.nothing\nm.count\n";
        Path script = Files.writeString(home.resolve("script.txt"), "\ufeff" + statements.replace("\n", "\r\n"));
        for (List<String> place : List.of(List.<String>of(), List.of("--connect", "127.0.0.1:" + server.port()))) {
            Run run = Run.of(
                    home,
                    Stream.concat(Stream.of("run", script), place.stream()).toArray());
            assertThat(run.status()).isEqualTo(1);
            assertThat(run.output()).matches("Stored t .*\nm: 12,\\d+ rows\n");
            assertThat(run.errors()).contains("script.txt: line 5: t has no column nothing");
            Run shell = Run.of(
                    home,
                    Disk.LOCAL,
                    statements.getBytes(UTF_8),
                    Stream.concat(Stream.of("shell", "--format", "csv"), place.stream())
                            .toArray());
            assertThat(shell.output()).matches("(?s).*m,(\\d+)\ncount\n\\1\n");
            assertThat(shell.errors()).hasLineCount(1);
        }
    }

    @Test
    void theExamplesCompileAndRun() throws Exception {
        String rules = "age >= 58 and carprice >= 50000: 788 rows";
        assertThat(example("ClientExample", "127.0.0.1", server.port(), Project.EXAMPLE))
                .contains("25000 rows", "{f=474, m=670}", rules);
        assertThat(example("EmbeddedExample", home.resolve("embedded"), Project.EXAMPLE))
                .contains("25000 rows", "1144 young", rules);
        assertThat(Run.of(
                                home,
                                Disk.LOCAL,
                                Files.readString(Project.ROOT.resolve("examples/zoom.txt"))
                                        .replace("examples/", "../examples/")
                                        .getBytes(UTF_8),
                                "run",
                                "-")
                        .output())
                .contains("young: 1,144 rows");
    }

    /** The client's example sees only the protocol and the client. */
    private static String example(String name, Object... arguments) throws IOException, InterruptedException {
        boolean client = name.startsWith("Client");
        String path = Pattern.compile(File.pathSeparator)
                .splitAsStream(System.getProperty("java.class.path"))
                .filter(entry -> !client || entry.matches(".*(/protocol/target/|/client/target/).*"))
                .collect(Collectors.joining(File.pathSeparator));
        List<String> command = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString(), "-cp", path));
        command.addAll(
                client ? List.of("--source", "17") : List.of("--add-opens", "java.base/jdk.internal.misc=ALL-UNNAMED"));
        command.add(Project.ROOT.resolve("examples/" + name + ".java").toString());
        Stream.of(arguments).forEach(argument -> command.add(argument.toString()));
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
        return output;
    }

    /** A program may have implemented {@link Primitives} before there were lanes, and so inherit every call that takes them. */
    @Test
    void theSearchRunsOnPrimitivesThatKnowOnlyMeasures() throws IOException {
        Model model = Model.random(new SplittableRandom(6), 3000);
        try (AditClient client = server.client()) {
            client.load(Files.writeString(home.resolve("measured.csv"), model.toCsv(0, model.rows())), "measured");
            try (Snapshot table = client.open("measured")) {
                Primitives withoutLanes = (Primitives) Proxy.newProxyInstance(
                        getClass().getClassLoader(),
                        new Class<?>[] {Primitives.class},
                        (proxy, method, arguments) -> method.isDefault()
                                ? InvocationHandler.invokeDefault(proxy, method, arguments)
                                : method.invoke(table, arguments));
                for (String target : List.of("y=yes", "amount")) {
                    RuleQuery query = RuleQuery.target(target).depth(2).raw();
                    assertThat(EmbeddedAdit.searchRules(withoutLanes, query))
                            .isNotEmpty()
                            .isEqualTo(EmbeddedAdit.searchRules(table, query));
                }
            }
        }
    }
}

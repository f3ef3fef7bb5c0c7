package org.adit.server.net;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.adit.server.service.Verbs;
import org.adit.server.testing.Project;
import org.adit.server.testing.Run;
import org.adit.server.testing.Telnet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A real server whose heap is too small for some of what it is asked. */
class SmallHeapTest {
    private static final List<String> STATEMENTS = List.of(
            "sequences(t, top: 20)",
            "sequences(t)",
            "itemsets(t, min_count: 2)",
            "associations(t)",
            "itemsets(t, min_count: 3, as: s)",
            "refresh(s)",
            "sequences(t, item: y, min_count: 1, top: 1000000)",
            "itemsets(t, layout: table, bins: 0, min_count: 1, top: 1000000)",
            "rules(t, target: \"y=yes\", as: r, raw: true)",
            "apply(r, t)",
            "compare(t, target: \"y=yes\", after: \"day >= '2024-07-01'\")",
            "explain(t, target: \"y=yes\", rule: \"amount > 50\")",
            "tree(t, target: y, as: m)",
            "model(m)",
            "predict(m, t, where: \"amount = 1\")",
            "combi(t, k: 2, min_count: 100)",
            "dependencies(t)",
            "distribution(t, columns: item)",
            "synopsis(t, columns: [day, amount], as: w)",
            "estimate(w, where: \"amount > 50\")",
            "describe(t)",
            "export(t, where: \"amount = 1\")",
            "delete(t, where: \"amount = 1\")",
            "load(\"t.csv\", as: u)",
            "append(\"t.csv\", to: t)",
            "verify(t)",
            "generate(insurance, rows: 100)",
            "tables",
            "drop(t)");

    @TempDir
    Path home;

    @Test
    void everyVerbAnswersOrRefusesWhileAnotherClientIsServed() throws Exception {
        assertThat(STATEMENTS.stream().map(statement -> statement.replaceFirst("\\(.*", "")))
                .containsAll(Verbs.names());
        Random random = new Random(1);
        Path file = Files.writeString(
                home.resolve("t.csv"),
                IntStream.range(0, 400_000)
                        .mapToObj(row -> "u" + random.nextInt(20_000) + ","
                                + LocalDate.ofYearDay(2024, 1 + random.nextInt(365)) + ",sku" + random.nextInt(300_000)
                                + "," + random.nextInt(100) + (random.nextInt(5) == 0 ? ",yes\n" : ",no\n"))
                        .collect(Collectors.joining("", "customer,day,item,amount,y\n", "")));
        Run.of(home, "load", file, "--as", "t");
        Process server = new ProcessBuilder(
                        "env",
                        "ADIT_JAVA_OPTS=-Xmx64m",
                        Project.ROOT.resolve("adit").toString(),
                        "serve",
                        "--port",
                        "0",
                        "--time-limit",
                        "20",
                        "--import-dir",
                        home.toString(),
                        "--data",
                        home.resolve("data").toString())
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        try {
            int port = Integer.parseInt(server.inputReader(UTF_8).readLine().replaceFirst(".*:", ""));
            Map<String, String> ends = new LinkedHashMap<>();
            try (Telnet first = new Telnet(port);
                    Telnet second = new Telnet(port)) {
                for (String statement : STATEMENTS) {
                    first.send(statement + "\n");
                    assertThat(second.ask("tables")).as(statement).contains("OK ");
                    ends.put(statement, first.reply().lines().toList().getLast());
                }
            }
            assertThat(ends)
                    .allSatisfy((statement, end) -> assertThat(end)
                            .as(statement)
                            .matches("OK .*|ERR OUT_OF_MEMORY .*"
                                    + (statement.matches("(refresh|estimate).*") ? "|ERR UNKNOWN_TABLE .*" : "")));
            assertThat(ends.get("sequences(t, top: 20)"))
                    .startsWith("ERR OUT_OF_MEMORY")
                    .contains("need at least");
        } finally {
            server.destroyForcibly().waitFor();
        }
    }
}

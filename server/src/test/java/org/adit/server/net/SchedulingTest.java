package org.adit.server.net;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.adit.server.testing.Project;
import org.adit.server.testing.Run;
import org.adit.server.testing.Telnet;
import org.adit.server.testing.TestServer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a server does when statements compete for its places and its memory. */
class SchedulingTest {
    private static final String ENDLESS = "rules(t, target: \"accident=yes\", permutations: 100000, width: 500)\n";

    @TempDir
    Path home;

    private TestServer server;
    private final List<Telnet> clients = new ArrayList<>();

    @BeforeEach
    void start() {
        Run.of(home, "load", Project.EXAMPLE, "--as", "t", "--data", home.resolve("served"));
        server = new TestServer(home);
        server.importFolder = home;
        server.start();
    }

    @AfterEach
    void stop() throws IOException {
        for (Telnet client : clients) {
            client.close();
        }
        server.close();
    }

    private Telnet connect() throws IOException {
        clients.add(server.telnet());
        return clients.getLast();
    }

    private void fillAllPlaces(String statement) throws Exception {
        for (int search = 0; search < 8; search++) {
            connect().send(statement);
        }
        server.awaitStat("running", 8);
    }

    private long stat(String name) throws IOException {
        return Long.parseLong(connect().ask("stats").replaceFirst("(?s).*" + name + "\\t(\\d+).*", "$1"));
    }

    @Test
    void aLightSearchPassesHeavyOnesWhichShareOnePool() throws Exception {
        fillAllPlaces(ENDLESS);
        assertThat(connect().ask("dependencies(t, columns: [accident, age])")).contains("OK 1 rows");
        assertThat(connect().ask("combi(t, k: 1, columns: [gender])")).contains("OK 2 rows");
        assertThat(stat("memory_working_bytes")).isPositive().isLessThanOrEqualTo(server.memory / 2 + (4 << 20));
    }

    @Test
    void aListingHoldsItsPlaceWhileOthersWait() throws Exception {
        String items =
                IntStream.range(0, 25).mapToObj(item -> "1,i" + item + "\n").collect(Collectors.joining());
        Files.writeString(home.resolve("b.csv"), "basket,item\n" + items);
        connect().ask("load(\"b.csv\", as: b)");
        // Nobody reads these 33 million rows.
        fillAllPlaces("itemsets(b, min_count: 1)\n");
        Telnet late = connect();
        late.ask("options(time_limit: 3)");
        assertThat(late.ask(ENDLESS.strip()))
                .contains("ERR TIMEOUT", "in the queue")
                .doesNotContain("ask for less");
        Telnet patient = connect();
        patient.send("itemsets(b, min_count: 1, max_length: 4)\n");
        server.awaitStat("waiting", 1);
        clients.get(1).close();
        assertThat(patient.reply()).contains("OK 15275 rows");
    }

    @Test
    void stoppingTheServerCancelsARunningStatement() throws Exception {
        Telnet client = connect();
        client.send(ENDLESS);
        server.awaitStat("running", 1);
        server.restart();
        assertThat(client.reply()).contains("ERR CANCELLED", "the server is stopping");
    }
}

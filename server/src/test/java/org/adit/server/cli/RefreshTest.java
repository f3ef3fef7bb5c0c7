package org.adit.server.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.adit.client.AditClient;
import org.adit.protocol.Value;
import org.adit.protocol.api.AssociationRule;
import org.adit.protocol.api.FoundItemset;
import org.adit.protocol.api.FoundSequence;
import org.adit.protocol.api.Request;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.result.Result;
import org.adit.server.testing.TestServer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Stored itemsets and rules through a server and its client: what is read, kept and refused. */
class RefreshTest {
    @TempDir
    Path home;

    private TestServer server;
    private AditClient adit;

    @BeforeEach
    void start() throws IOException {
        server = new TestServer(home).start();
        adit = server.client();
        adit.load(file("1 2\n1 2\n1 2 3\n1 3\n4\n"), "t");
    }

    @AfterEach
    void stop() {
        adit.close();
        server.close();
    }

    private Path file(String content) throws IOException {
        return Files.writeString(home.resolve("rows.dat"), content);
    }

    /** Refreshes, compares with mining again, and returns whether old rows were read. */
    private Object readsOldRows(Map<String, Object> changed, Map<String, Object> all) {
        Result result = adit.refresh("sets", changed);
        assertThat(FoundItemset.allOf(result)).isEqualTo(adit.itemsets("t", all));
        return result.summary().get("read_old_rows");
    }

    private long filesOf(String table) throws IOException {
        try (Stream<Path> files = Files.list(server.data.resolve("tables").resolve(table))) {
            return files.count();
        }
    }

    @Test
    void oldRowsAreReadOnlyWhenTheBorderMoves() throws IOException {
        Map<String, Object> options = Map.of("min-count", 2);
        // {4} and {2, 3}.
        assertThat(adit.run(Request.of("itemsets", "t").withAll(options).with("as", "sets"))
                        .summary())
                .containsEntry("border", 2L);

        adit.append(file("1 2\n1 8 9\n1 8 9\n"), "t");
        assertThat(readsOldRows(Map.of(), options))
                .as("new items have no old rows")
                .isEqualTo(false);
        adit.delete("t", Cover.select(Condition.of("basket", Operator.EQUAL, Value.of(1))));
        assertThat(readsOldRows(Map.of(), options)).isEqualTo(false);
        adit.append(file("4 1\n"), "t");
        assertThat(readsOldRows(Map.of(), options)).isEqualTo(true);
        assertThat(readsOldRows(Map.of("min-count", 3), Map.of("min-count", 3))).isEqualTo(false);
        assertThat(readsOldRows(Map.of("min-support", "0.1"), Map.of("min-count", 1)))
                .isEqualTo(true);
        adit.load(file("5 6\n5\n"), "t");
        assertThat(readsOldRows(Map.of(), Map.of("min-count", 1))).isEqualTo(true);
        assertThat(adit.describe("sets").getFirst().distinct()).isEqualTo(3);
    }

    @Test
    void onlyARealSampleIsDrawnAgain() throws IOException {
        adit.load(file("kind,shop\na,x\na,x\nb,y\n"), "sales");
        adit.itemsets("sales", Map.of("min-count", 1, "where", "kind != 'sample('", "as", "named"));
        adit.itemsets("sales", Map.of("min-count", 1, "where", "sample(0.99, 1)", "as", "drawn"));
        adit.append(file("kind,shop\na,x\n"), "sales");

        assertThat(adit.refresh("named", Map.of()).summary()).containsEntry("read_old_rows", false);
        assertThat(adit.refresh("drawn", Map.of()).summary()).containsEntry("read_old_rows", true);
    }

    @Test
    void deletedRowsAreKeptOnlyWhileAResultNeedsThem() throws IOException {
        adit.itemsets("t", Map.of("min-count", 9, "as", "sets"));
        adit.delete("t", Cover.select(Condition.of("basket", Operator.EQUAL, Value.of(5))));
        assertThat(filesOf("t")).isEqualTo(3);
        adit.verify("t");
        adit.verify("sets");

        adit.drop("sets");
        adit.delete("t", Cover.select(Condition.of("basket", Operator.EQUAL, Value.of(4))));
        assertThat(filesOf("t")).isEqualTo(2);
    }

    @Test
    void rulesOnChosenRowsOfATableKeepTheirBins() throws IOException {
        adit.load(file("age,sex,town\n10,f,x\n20,f,x\n30,m,x\n40,m,x\n50,m,y\n"), "people");
        adit.associations(
                "people",
                Map.of(
                        "min-count",
                        2,
                        "bins",
                        2,
                        "where",
                        "town = x",
                        "consequent",
                        "sex=*",
                        "max-length",
                        2,
                        "exclude",
                        "town=*",
                        "as",
                        "rules"));
        adit.append(file("age,sex,town\n1,f,x\n2,f,x\n3,m,x\n4,f,y\n"), "people");
        adit.delete("people", Cover.select(Condition.of("age", Operator.AT_LEAST, Value.of(40))));

        assertThat(AssociationRule.allOf(adit.refresh("rules", Map.of())))
                .singleElement()
                .satisfies(rule -> {
                    assertThat(rule.antecedent()).containsExactly("age=(..30)");
                    assertThat(List.of(rule.count(), rule.confidence(), rule.lift()))
                            .containsExactly(4L, 0.8, 1.2);
                });
        assertThat(AssociationRule.allOf(adit.refresh("rules", Map.of("min-confidence", "0.9"))))
                .isEmpty();
    }

    @Test
    void otherTablesAreNeitherRefreshedNorReplaced() {
        adit.itemsets("t", Map.of("min-count", 2, "as", "sets"));

        assertThatThrownBy(() -> adit.refresh("t", Map.of()))
                .hasMessageContaining("is no result that can be refreshed");
        assertThatThrownBy(() -> adit.itemsets("t", Map.of("min-count", 2, "as", "t")))
                .hasMessageContaining("another kind of table");
        assertThatThrownBy(() -> adit.refresh("sets", Map.of("min-lift", 2))).hasMessageContaining("applies to rules");
        assertThat(adit.sequences("t", Map.of("min-count", 3, "min-length", 2)))
                .containsExactly(new FoundSequence(List.of(List.of("1"), List.of("2")), 3, 0.6));
        adit.drop("t");
        assertThatThrownBy(() -> adit.refresh("sets", Map.of())).hasMessageContaining("which is gone");
    }
}

package org.adit.server.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.client.AditClient;
import org.adit.protocol.Reporter;
import org.adit.protocol.Spelling;
import org.adit.protocol.Value;
import org.adit.protocol.api.Adit;
import org.adit.protocol.api.Prediction;
import org.adit.protocol.api.Request;
import org.adit.protocol.api.Snapshot;
import org.adit.protocol.api.TreeNode;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.server.embed.EmbeddedAdit;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.observation.Observations;
import org.adit.server.mining.tree.Classes;
import org.adit.server.mining.tree.Grower;
import org.adit.server.mining.tree.Tree;
import org.adit.server.mining.tree.TreeSettings;
import org.adit.server.runtime.MemoryBudget;
import org.adit.server.storage.TestTables;
import org.adit.server.testing.Model;
import org.adit.server.testing.Project;
import org.adit.server.testing.Run;
import org.adit.server.testing.TestServer;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class TreesTest extends TreeCommands {
    private static final Path INSURANCE = Path.of("../examples/insurance.csv");

    @Test
    void aFileToPredictIsReadWithTheTreesTypes() {
        json("tree", zipCodes(), "--target", "class", "--as", "m");

        assertThat(Run.of(home, "predict", "m", write("new.csv", "class,ZIP\nx,55555\ny,77777\nz,\n"))
                        .output())
                .isEqualTo(
                        "input_class,ZIP::text,class,probability,node\nx,55555,b,1.0,2\ny,77777,b,1.0,2\nz,,b,1.0,2\n");
        assertThat(Run.of(home, "predict", "m", write("lacks.csv", "n,m\n1,2\n"))
                        .errors())
                .contains("has no column zip, which the tree m needs");
        json("load", write("numbers.csv", "zip\n55555\n1234\n"), "--as", "numbers");
        assertThat(Run.of(home, "predict", "m", "numbers").errors())
                .contains("zip holds numbers in numbers, and the tree m needs text");
    }

    @Test
    void aStoredTreeIsKeptApartFromTablesAndChecked() {
        JsonNode grown = json("tree", INSURANCE, "--target", "accident", "--as", "m");
        json("load", INSURANCE, "--as", "t");

        assertThat(json("model", "m").get("rows")).isEqualTo(grown.get("rows"));
        assertThat(Run.of(home, "tree", "t", "--target", "accident", "--as", "t")
                        .errors())
                .contains("t is another kind of table; choose another name");
        assertThat(Run.of(home, "predict", "t", "t").errors()).contains("t is no tree");
        json("delete", "m", "--where", "node_split = 'lsend'");
        assertThat(Run.of(home, "predict", "m", "t").errors()).contains("no longer make a tree");
    }

    @Test
    void aTreeInTheFirstLayoutStillPredicts() {
        json("load", "src/test/resources/tree-layout-1.csv", "--as", "m");

        assertThat(json(
                                "predict",
                                "m",
                                write(
                                        "new.csv",
                                        "age,gender,town,category,carprice\n19,m,miami,lease,9999\n40,f,miami,lease,9999\n"))
                        .get("rows")
                        .findValuesAsString("class"))
                .containsExactly("yes", "no");
    }

    @Test
    void crossValidationTestsEachRowOnceOnATreeThatNeverSawIt() {
        SplittableRandom random = new SplittableRandom(1);
        Path noise = write(
                "noise.csv",
                Stream.generate(() -> random.nextDouble() + "," + (random.nextBoolean() ? "a" : "b"))
                        .limit(400)
                        .collect(Collectors.joining("\n", "x,y\n", "\n")));

        JsonNode summary = json("tree", noise, "--target", "y", "--prune", "none", "--max-depth", 100, "--folds", 7)
                .get("summary");

        assertThat(summary.get("training_accuracy").asDouble()).isEqualTo(1);
        assertThat(summary.get("test_rows").asLong()).isEqualTo(400);
        assertThat(summary.get("test_accuracy").asDouble())
                .isBetween(0.4, 0.6)
                .isEqualTo((summary.at("/confusion/a/a").asLong()
                                + summary.at("/confusion/b/b").asLong())
                        / 400.0);
    }

    @Test
    void foldsDivideASampleThatHasTheirSeed() {
        JsonNode summary = json("tree", Project.EXAMPLE, "--target=accident", "--where=sample(0.1, 1)", "--folds=5")
                .get("summary");

        assertThat(summary.get("test_rows").asLong()).isBetween(2300L, 2700L);
    }

    @Test
    void unfitTargetsAreRefused() {
        Path file = write(
                "t.csv",
                IntStream.range(0, 60)
                        .mapToObj(row -> "k" + row + "," + row * 1.5 + ",same," + row % 2)
                        .collect(Collectors.joining("\n", "id,price,one,y\n", "\n")));

        Map.of(
                        "id",
                        "like an identifier",
                        "one > 3",
                        "one holds text",
                        "one",
                        "a single class",
                        "y=1",
                        "give only the column",
                        "yy",
                        "did you mean y?")
                .forEach((target, cause) -> assertThat(
                                Run.of(home, "tree", file, "--target", target).errors())
                        .contains(cause));
        assertThat(Run.of(home, "tree", file, "--target", "y", "--test", "absent.csv")
                        .errors())
                .contains("absent.csv");
        assertThat(Run.of(home, "tree", file, "--target", "y").output())
                .contains("hardly repeats: id.", "No split is worth its cost");
    }

    @Test
    void aServerGivesTheSameAndWritesNoFile() throws IOException {
        Path test = write("test.csv", "zip,class\n55555,b\n55555,a\n");
        try (TestServer server = new TestServer(home).start();
                AditClient client = server.client()) {
            Run remote = Run.of(
                    home,
                    "tree",
                    zipCodes(),
                    "--target",
                    "class",
                    "--test",
                    test,
                    "--as",
                    "m",
                    "--pmml",
                    home.resolve("remote.pmml"),
                    "--connect",
                    "127.0.0.1:" + server.port());
            Run local = Run.of(
                    home,
                    "tree",
                    zipCodes(),
                    "--target",
                    "class",
                    "--test",
                    test,
                    "--as",
                    "m",
                    "--pmml",
                    home.resolve("local.pmml"));

            assertThat(remote).isEqualTo(local);
            assertThat(local.output()).contains("50.0% of 2 rows");
            assertThat(Files.readString(home.resolve("remote.pmml")))
                    .isEqualTo(Files.readString(home.resolve("local.pmml")))
                    .isEqualTo(client.exportTree("m", "pmml"));
            assertThat(client.run(Request.of("model", "m")
                                    .with("sql", home.resolve("no.sql").toString()))
                            .documents())
                    .containsOnlyKeys("sql");
            assertThat(home.resolve("no.sql")).doesNotExist();
            assertThat(client.predict("m", test)).containsOnly(new Prediction(Value.of("b"), 1, 2));
            client.load(zipCodes(), "t");
            assertThat(client.tree("t", "class", Map.of("max-depth", 1)).getFirst())
                    .isEqualTo(new TreeNode(
                            0,
                            Condition.of("zip", Operator.EQUAL, Value.of("01234")),
                            1,
                            2,
                            Map.of("a", 30L, "b", 60L),
                            Value.of("b")));
        }
    }

    @Test
    void theSameTreeGrowsOnTheClientsSide() {
        Model model = Model.random(new SplittableRandom(5), 3000);
        try (TestServer server = new TestServer(home).start();
                AditClient client = server.client();
                Adit embedded = EmbeddedAdit.open(home.resolve("data"))) {
            List<Tree> trees = Stream.of(client, embedded)
                    .map(adit -> {
                        adit.load(write("t.csv", model.toCsv(0, model.rows())), "t");
                        try (Snapshot data = adit.open("t")) {
                            return new Grower(
                                            Classes.of(
                                                    Observations.ofRows(data),
                                                    Cover.ALL,
                                                    data.table().column("y"),
                                                    Reporter.SILENT),
                                            Attribute.of(data, List.of("town", "age", "price", "serial", "zip")),
                                            new TreeSettings(5, 1, TreeSettings.Pruning.NONE),
                                            TestTables.WORKERS,
                                            MemoryBudget.standard(),
                                            Reporter.SILENT,
                                            line -> {})
                                    .grow();
                        }
                    })
                    .toList();

            assertThat(trees.getFirst().leaves()).isGreaterThan(5);
            assertThat(trees.getFirst()).isEqualTo(trees.getLast());
        }
    }

    @Test
    void yesAndNoMayBeSpelledOtherwiseInNewRows() {
        Path mixed = write("mixed.csv", "s,y\n" + "Yes,Y\nNo,no\nyes,Yes\n".repeat(20));
        Path capitals = write("capitals.csv", "s,y\n" + "Yes,Yes\nNo,No\nNo,No\n".repeat(20));

        for (List<Path> files : List.of(List.of(mixed, capitals), List.of(capitals, mixed))) {
            assertThat(json("tree", files.getFirst(), "--target", "y", "--test", files.getLast(), "--as", "m")
                            .at("/summary/test_accuracy")
                            .asDouble())
                    .isEqualTo(1);
            assertThat(json("predict", "m", write("new.csv", "s\nY\nNO\nyes\nn\n"))
                            .get("rows")
                            .findValuesAsString("class"))
                    .map(Spelling::fold)
                    .containsExactly("yes", "no", "yes", "no");
        }
    }

    @Test
    void aColumnOfManyValuesThatOnlyFitsNoiseHidesNoEffect() {
        Random random = new Random(1);
        Path file = write(
                "t.csv",
                IntStream.range(0, 20_000)
                        .mapToObj(row -> "u" + random.nextInt(4_000) + "," + row % 2 + ","
                                + (random.nextInt(10) < 2 + row % 2) + "\n")
                        .collect(Collectors.joining("", "user,flag,y\n", "")));
        JsonNode tree = json("tree", file, "--target", "y", "--columns", "user,flag");
        assertThat(tree.get("summary").get("importance").propertyNames()).containsExactly("flag");
    }
}

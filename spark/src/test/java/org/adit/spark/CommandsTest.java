package org.adit.spark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import org.adit.server.service.verb.Cluster;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Compares each verb on the cluster with the engine of one process. */
class CommandsTest extends OnCluster {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "marks.csv",
                "large.csv",
                "inch.csv",
                "files",
                "json",
                "json --decimal comma",
                "nested",
                "hive",
                "delta",
                "odd[1]"
            })
    void readsWhatOneMachineReads(String source) {
        String command = "describe @" + source + " --format csv";
        Run here = here(command);
        Run there = there(command);
        assertThat(here.status()).as(here.errors()).isZero();
        assertThat(there.output()).as(there.errors()).isEqualTo(here.output());
        assertThat(there.errors().contains("ambiguous")).isEqualTo(here.errors().contains("ambiguous"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "describe @t.csv --ignore flag --format csv",
                "distribution @t.csv --columns flag,note",
                "rules @t.csv --target y=a",
                "rules @t.csv --target amount --direction both --holdout --depth 2",
                "rules @t.csv --target y=a --raw --conditions set,interval --depth 2 --width 2 --where n>3",
                "explain @t.csv --target amount --rule x>1",
                "rules @t.csv --target sum(amount)/sum(abs(x)) --derive half=n/2 --where n+x>3 --depth 2",
                "rules @t.csv --target p90(amount) --weight abs(n)+0.5 --where n>0 --depth 2",
                "explain @t.csv --target corr(amount,x) --rule month(day)<7 --unit town --where length(town)>0",
                "compare @t.csv --target y=a --before n>3 --depth 2",
                "compare @t.csv --target amount --control n>3 --depth 2 --holdout",
                "tree @t.csv --target amount --max-depth 3 --prune none --folds 2",
                "tree @t.csv --target y --max-depth 5 --prune none --folds 2",
                "combi @t.csv --columns x,town,day,note --bins 7 --measure amount",
                "combi @t.csv --columns id,n,town --k 3 --algorithm sort --memory 1M",
                "dependencies @t.csv",
                "synopsis @t.csv --columns x,n --size 100",
                "itemsets @long.csv --min-support 1% --kind closed --taxonomy @kinds.csv",
                "itemsets @lines.dat --top 60 --min-length 2",
                "itemsets @lines.dat --min-count 150 --kind maximal --exclude 3",
                "associations @t.csv --ignore id,note --min-support 4% --consequent y=* --min-confidence 0.4",
                "associations @t.csv --ignore id,note",
                "associations @p --item list --context y,x --about y=true",
                "associations @t.csv --id n --item note --time amount --context town,x --min-count 300 --min-confidence 0",
                "itemsets @lines.dat --min-count 300 --kind maximal --max-length 2 --within-constraints",
                "tree @p --target y --max-depth 3 --prune none",
                "distribution @p --bins 3"
            })
    void printsWhatOneMachinePrints(String command) {
        assertPrintsTheSame(command);
    }

    @Test
    void helpOffersOnlyWhatAClusterDoes() {
        Cluster.VERBS.forEach(verb -> assertThat(there(verb + " --help").output())
                .contains("Usage: adit-spark " + verb + " SOURCE", "every executor")
                .doesNotContain("--connect", "standard input"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
 rules @absent.csv --target y | no file
 rules @t.csv --target why | has no column why
 rules @t.csv --target amount --permutations 19 | cannot be shuffled
 describe @t.csv @long.csv | long.csv needs the columns of
 describe @iceberg | Apache Iceberg
 describe @hudi | Apache Hudi
 rules @t.csv | see adit-spark rules --help
 sequences @long.csv | does not run on a cluster
 """)
    void explainsAFailureInOneLine(String command, String message) {
        Run run = there(command);
        assertThat(run.status()).isNotZero();
        assertThat(run.errors().lines().toList().getLast()).startsWith("adit: ").contains(message);
        assertThat(run.errors()).doesNotContain("Exception");
    }

    @Test
    void theLauncherBuildsAndRunsLocally() throws Exception {
        String command = "itemsets " + folder.resolve("long.csv") + " --min-support 5%";
        ProcessBuilder launcher = new ProcessBuilder(("./adit-spark " + command).split(" "))
                .redirectError(folder.resolve("errors").toFile());
        launcher.environment().keySet().removeIf(name -> name.startsWith("SPARK_"));
        Process process = launcher.start();
        assertThat(new String(process.getInputStream().readAllBytes(), UTF_8))
                .isEqualTo(here(command).output());
        assertThat(process.waitFor()).isZero();
        assertThat(folder.resolve("errors")).isEmptyFile();
    }
}

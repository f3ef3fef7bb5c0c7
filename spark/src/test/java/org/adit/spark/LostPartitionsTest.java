package org.adit.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.adit.protocol.AditException;
import org.adit.protocol.Reporter;
import org.apache.spark.SparkEnv;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.junit.jupiter.api.Test;

/** What happens when Spark has to compute partitions again. */
class LostPartitionsTest extends OnCluster {
    private static Dataset<Row> parquet() {
        return spark.read().parquet(folder.resolve("p").toString());
    }

    private static List<Row> rules(AditSpark adit) {
        return adit.run("rules", Map.of("target", "y=true", "raw", true, "width", 3))
                .collectAsList();
    }

    @Test
    void emptySkewedAndEvictedPartitionsAndALostExecutorChangeNothing() {
        List<Row> expected;
        try (AditSpark whole = AditSpark.of(parquet().coalesce(1))) {
            expected = rules(whole);
        }
        assertThat(expected)
                .hasSize(10)
                .first()
                .satisfies(rule -> assertThat(rule.<String>getAs("rule")).contains("home.town"));

        List<String> warnings = new ArrayList<>();
        AtomicBoolean kills = new AtomicBoolean();
        Reporter killer = new Reporter() {
            @Override
            public void progress(String stage, long done, long total) {
                if (done > 0 && kills.getAndSet(false)) {
                    ProcessHandle.current()
                            .descendants()
                            .filter(process ->
                                    process.info().commandLine().orElse("").contains("CoarseGrainedExecutorBackend"))
                            .findFirst()
                            .orElseThrow()
                            .destroyForcibly();
                }
            }

            @Override
            public void warn(String message) {
                warnings.add(message);
            }

            @Override
            public void trace(String line) {}
        };
        try (AditSpark skewed =
                AditSpark.of(parquet().repartition(12, functions.expr("if(x < 1, 0, cast(x * 2 as int))")), killer)) {
            assertThat(warnings).singleElement().asString().contains("vector (array<double>)");
            kills.set(true);
            assertThat(rules(skewed)).isEqualTo(expected);
            assertThat(kills).isFalse();
            evictAll(skewed);
            assertThat(rules(skewed)).isEqualTo(expected);
        }
    }

    private static void evictAll(AditSpark adit) {
        SparkEnv.get().blockManager().master().removeRdd(adit.shards.chunks.id(), true);
        adit.shards.residence.unpersist(true);
    }

    @Test
    void refusesADatasetThatComesBackWithOtherRows() {
        try (AditSpark adit = AditSpark.of(spark.range(0, 100, 1, 2)
                .selectExpr("id", "cast(java_method('java.lang.Math', 'random') as double) < 0.5 as y"))) {
            evictAll(adit);
            assertThatThrownBy(() -> rules(adit))
                    .isInstanceOf(AditException.class)
                    .hasMessageContaining("with other rows");
        }
    }
}

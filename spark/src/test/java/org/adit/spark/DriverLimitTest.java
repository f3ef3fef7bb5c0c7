package org.adit.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.BinRequest;
import org.adit.protocol.primitives.Measure;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Columns with more values than the driver takes at a time. */
class DriverLimitTest extends OnCluster {
    private static final String VALUES_PER_JOB = "spark.adit.valuesPerJob";

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
 60 | describe @t.csv --columns id,x,note,town,day --where n>3 --format csv
 400 | distribution @t.csv --columns x,note,id
 400 | rules @t.csv --target y=a --columns x,amount,note,town --depth 2 --width 3 --min-cover 25
 400 | rules @t.csv --target amount --weight abs(n)+0.5 --where n>0 --columns x,n --raw --depth 2 --width 2
 400 | compare @t.csv --target y=a --before n>20 --columns x,town --depth 1
 48 | explain @t.csv --target p90(amount) --columns x --rule x>1
 2000 | synopsis @t.csv --columns x,n --size 100
 """)
    void printsTheSameIfTheDriverTakesFewValues(int limit, String command) {
        takeAtMost(limit);
        assertPrintsTheSame(command);
    }

    /** At all limits but 9000, a single bin has more values than a job may bring. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
 500 | tree @unique.csv --target y --columns x,z --max-depth 2 --prune none | x <=
 500 | tree @unique.csv --target kind --weight w --columns x,z --max-depth 2 --prune none | x <=
 500 | tree @unique.csv --target amount --columns x,z --max-depth 2 --prune none | x <=
 500 | rules @unique.csv --target clear=a --columns x --raw --depth 1 --conditions interval | x between
 9000 | rules @unique.csv --target amount --columns x --raw --depth 1 --conditions interval --min-cover 5 | x between
 500 | rules @unique.csv --target clear=a --columns x,z,town --raw --depth 1 --search exhaustive | x >=
 300 | compare @unique.csv --target failed=1 --before at<'2025-03-15' --columns town,at --depth 1 | "until":"2025-03-2
 """)
    void aColumnOfUniqueNumbersNeverFloodsTheDriver(int limit, String command, String expected) {
        takeAtMost(limit);
        spark.conf().set(PARTITION_BYTES, 5_000_000);
        Run run = assertPrintsTheSame(command);
        assertThat(run.output()).contains(expected);
        assertThat(run.mostValues()).isBetween(1L, (long) limit);
    }

    private static void takeAtMost(int values) {
        spark.sparkContext().conf().set(VALUES_PER_JOB, Integer.toString(values));
    }

    @AfterEach
    void takeTheUsualValues() {
        spark.sparkContext().conf().remove(VALUES_PER_JOB);
        spark.conf().set(PARTITION_BYTES, USUAL_PARTITION_BYTES);
    }

    /** The jobs of agreeing on the bins of so many unique numbers, and of finding an exact cut among them. */
    private static int jobsForUnique(int rows) {
        int before = spark.sparkContext().dagScheduler().nextJobId().get();
        int cut = rows / 3 + 17;
        try (AditSpark adit = AditSpark.of(spark.range(0, rows, 1, 3)
                .selectExpr("id * 7919 % " + rows + " as x")
                .selectExpr("x", "x <= " + cut + " as y"))) {
            assertThat(adit.run("rules", Map.of("target", "y=true", "raw", true, "depth", 1))
                            .first()
                            .<String>getAs("rule"))
                    .isEqualTo("x <= " + cut);
        }
        return spark.sparkContext().dagScheduler().nextJobId().get() - before;
    }

    @Test
    void tenTimesTheUniqueNumbersTakeAboutAsManyJobs() {
        takeAtMost(500);
        assertThat(jobsForUnique(600_000)).isLessThanOrEqualTo(jobsForUnique(60_000) + 6);
    }

    @Test
    void moreValuesThanOneJobTakesArriveWhole() {
        try (AditSpark adit = AditSpark.of(spark.range(0, 600_000, 1, 2).toDF())) {
            List<BinRequest> requests = IntStream.range(0, 4 * 255)
                    .mapToObj(at -> new BinRequest(Cover.ALL, "id", 1 + at % 255))
                    .toList();
            long[] sums = new long[4];
            new SparkPrimitives(adit.shards)
                    .values(
                            requests,
                            Measure.NONE,
                            (values, request) -> IntStream.range(0, values.size())
                                    .forEach(at -> sums[request / 255] += ((Value.Whole) values.value(at)).number()
                                            * values.histogram().count(at)));
            assertThat(sums).containsOnly(600_000L * 599_999 / 2);
        }
    }
}

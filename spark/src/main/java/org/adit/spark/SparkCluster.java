package org.adit.spark;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Primitives;
import org.adit.server.ingest.ReadOptions;
import org.adit.server.ingest.text.BasketGuess;
import org.adit.server.mining.patterns.baskets.BasketLayout;
import org.adit.server.mining.patterns.baskets.Taxonomy;
import org.adit.server.mining.patterns.itemsets.BasketCollection;
import org.adit.server.service.verb.Cluster;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.FileSource;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;

/** Reads the files that a verb names on Spark. */
class SparkCluster implements Cluster {
    /** A smaller part of a text file is not worth a task. */
    private static final long MIN_SPLIT_BYTES = 16 << 20;

    private static final byte[] PARQUET = "PAR1".getBytes(UTF_8);

    private final Supplier<SparkSession> session;
    private final Consumer<Runnable> onEnd;

    SparkCluster(Supplier<SparkSession> session, Consumer<Runnable> onEnd) {
        this.session = session;
        this.onEnd = onEnd;
    }

    @Override
    public Pending read(List<String> names, ReadOptions options, BasketGuess.Expectation expectation, Context context) {
        SparkSession spark = session.get();
        JavaSparkContext java = JavaSparkContext.fromSparkContext(spark.sparkContext());
        String label = FileSource.label(names);
        List<SharedFile> files = names.stream()
                .flatMap(name -> SharedFile.find(
                        name,
                        names.size() > 1,
                        java.hadoopConfiguration(),
                        context.forIngest(context.temporaryFolder()))
                        .stream())
                .toList();
        long splitBytes = Math.min(
                Jobs.explained(() -> spark.sessionState().conf().filesMaxPartitionBytes()),
                Math.max(
                        MIN_SPLIT_BYTES,
                        files.stream().mapToLong(SharedFile::size).sum() / (2L * java.defaultParallelism())));
        Partitions source = isParquetForSpark(files, java)
                ? new DatasetRows(
                        label,
                        Jobs.explained(() -> spark.read()
                                .option("mergeSchema", true)
                                .parquet(files.stream()
                                        .map(file -> new Path(file.address()).toString())
                                        .toArray(String[]::new))),
                        options,
                        context.reporter())
                : new TextFiles(java, files, splitBytes, options, expectation);
        return new Encoder(label, source, options, context.reporter(), onEnd);
    }

    /** Spark cuts a large file between its row groups. Adit's own reader takes any other, one to a partition. */
    private static boolean isParquetForSpark(List<SharedFile> files, JavaSparkContext java) {
        SharedFile first = files.getFirst();
        return files.stream()
                        .allMatch(file -> file.isPlainToSpark() && file.ending().equals(first.ending()))
                && Arrays.equals(first.head(PARQUET.length, java.hadoopConfiguration()), PARQUET);
    }

    @Override
    public BasketCollection market(Primitives table, Cover rows, BasketLayout shape, Taxonomy taxonomy) {
        SparkMarket market = new SparkMarket((SparkPrimitives) table, rows, shape, taxonomy);
        onEnd.accept(market::close);
        return market;
    }
}

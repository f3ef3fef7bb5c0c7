package org.adit.spark;

import java.nio.file.Path;
import java.util.List;
import org.adit.protocol.primitives.Primitives;
import org.adit.server.testing.PrimitivesContract;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(OnCluster.Starter.class)
class SparkPrimitivesTest extends PrimitivesContract {
    @Override
    protected Primitives open(List<Path> parts, Path unused) {
        Dataset<Row> rows = OnCluster.spark
                .read()
                .option("header", true)
                .schema(
                        "whole long, fraction double, town string, code string, day date, at timestamp_ntz, flag boolean, clock string")
                .csv(parts.stream().map(Path::toString).toArray(String[]::new));
        return new SparkPrimitives(closing(AditSpark.of(rows.repartition(3))).shards);
    }
}

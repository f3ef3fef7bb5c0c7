package org.adit.spark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;

/** The seeded files that the tests mine. */
record Sources(Path folder, SparkSession spark) {
    private static final int ROWS = 9000;

    /** That is about 590 values in a bin, and three blocks in the search for an interval. */
    private static final int UNIQUE_ROWS = 150_000;

    void writeAll() throws IOException {
        Random random = new Random(1);
        // Columns whose type only the last rows settle, values that drift from part to part, and cells of several
        // lines.
        write("t.csv", "id,x,n,town,day,code,flag,note,amount,y", ROWS, row -> {
            double x = random.nextGaussian() + 2.0 * row / ROWS;
            int town = random.nextInt(6);
            int n = random.nextInt(40);
            return String.join(
                    ",",
                    "k" + row,
                    Double.toString(x),
                    row % 50 == 0 ? "NA" : Integer.toString(n),
                    "town" + (row < 1000 ? 0 : town),
                    (1 + row * 28 / ROWS) + "/03/2024",
                    (row == ROWS - 1 ? "0" : "") + random.nextInt(1, 4),
                    (row < ROWS / 2 ? List.of("yes", "no") : List.of("Y", "N")).get(random.nextInt(2)),
                    "\"a,\n\"\"b" + random.nextInt(400) + "\"",
                    Double.toString(random.nextInt(100_000) / 100.0 + (n > 30 ? 200 : 0)),
                    random.nextDouble() < (x > 1.3 && town < 3 ? 0.7 : n < 8 ? 0.45 : 0.2)
                            ? "a"
                            : random.nextInt(3) == 0 ? "b" : "c");
        });
        write(
                "long.csv",
                "order,product",
                30_000,
                row -> random.nextInt(5000) + ","
                        + (row % 97 == 0 ? "" : "p" + random.nextInt(1 + random.nextInt(30))));
        write(
                "lines.dat",
                "1 2",
                20_000,
                row -> random.ints(1 + random.nextInt(9), 0, 25)
                        .mapToObj(Integer::toString)
                        .collect(Collectors.joining(" ")));
        write("kinds.csv", "child,parent", 12, row -> "p" + row + ",kind" + row % 3);
        spark.range(0, ROWS, 1, 1)
                .selectExpr(
                        "randn(1) as x",
                        "cast(rand(2) * 100 as decimal(6, 2)) as price",
                        "date_add(date'2024-01-01', cast(id % 300 as int)) as day",
                        "timestamp_seconds(id * 977) as at",
                        "named_struct('town', concat('t', id % 5)) as home",
                        "array(id % 7, id % 3 + 10) as list",
                        "array(rand(4)) as vector",
                        "rand(3) < 0.2 + 0.1 * (id % 5) as y")
                .write()
                .option("parquet.block.size", 30_000)
                .parquet(folder.resolve("p").toString());
        writeUniqueNumbers();
        writeAwkwardSources();
        writeLoggedTables();
    }

    /** The targets are high in a stretch of x, and one town fails more often for some days. */
    private void writeUniqueNumbers() throws IOException {
        Random random = new Random(2);
        LocalDateTime start = LocalDateTime.of(2025, 3, 1, 0, 0, 1);
        write("unique.csv", "x,z,at,town,w,y,clear,kind,amount,failed", UNIQUE_ROWS, row -> {
            double x = random.nextDouble();
            boolean isInside = x > 0.3 && x < 0.8;
            int town = random.nextInt(4);
            boolean isBroken = town == 1 && row > 0.65 * UNIQUE_ROWS && row < 0.85 * UNIQUE_ROWS;
            return Stream.of(
                            x,
                            row % 40 == 0 ? "" : random.nextGaussian(),
                            start.plusSeconds(16L * row).format(DateTimeFormatter.ISO_LOCAL_DATE_TIME),
                            "town" + town,
                            random.nextInt(1, 8) / 4.0,
                            random.nextDouble() < (isInside ? 0.35 : 0.3) ? "a" : "b",
                            random.nextDouble() < (isInside ? 0.8 : 0.2) ? "a" : "b",
                            "k" + random.nextInt(isInside ? 5 : 4),
                            random.nextInt(1000) + (isInside ? 20 : 0),
                            random.nextDouble() < (isBroken ? 0.4 : 0.1) ? 1 : 0)
                    .map(Object::toString)
                    .collect(Collectors.joining(","));
        });
    }

    /** Tables whose folders also hold rows that no longer count. */
    private void writeLoggedTables() throws IOException {
        Path delta = Path.of("../server/src/test/resources/misread/delta");
        try (Stream<Path> files = Files.walk(delta)) {
            for (Path file : files.toList()) {
                Files.copy(file, folder.resolve("delta").resolve(delta.relativize(file)));
            }
        }
        for (String data : List.of("iceberg/data", "hudi")) {
            spark.range(0, 3, 1, 1).write().parquet(folder.resolve(data).toString());
        }
        write("iceberg/metadata/v1.metadata.json", "{}", 0, row -> "");
        write("hudi/.hoodie/hoodie.properties", "hoodie.table.name=t", 0, row -> "");
    }

    private void writeAwkwardSources() throws IOException {
        write(
                "marks.csv",
                "a;c;day",
                30_000,
                row -> (row < 9 ? "1.5" : "3") + ";" + (1 + row % 4) + ".100;0" + (1 + row % 9) + "/02/2024");
        write("large.csv", "n,m", 30_000, row -> (row < 20_000 ? 9_007_199_254_740_992L + row % 2 : "1.5") + ",x");
        write(
                "inch.csv",
                "size,note,,",
                20_000,
                row -> (row == 5 ? "5\" pipe" : "s" + row % 7) + ",\"a\nb,c" + row % 3 + "\","
                        + (row == 15_000 ? "late," : ","));
        write("files/a.csv", "x,y", 50, row -> row + ",t" + row % 3);
        write("files/old/b.csv", "Y,x", 70, row -> "u" + row % 2 + "," + row);
        write("files/a.csv.bak", "x,y", 50, row -> row + ",backup");
        write("files/README.md", "About this data", 0, row -> "");
        write("json/a.jsonl", "{\"x\": null}", 50, row -> "{\"y\": \"t" + row % 3 + "\"}");
        write("json/b.jsonl", "{\"z\": true}", 50, row -> "{\"x\": " + row / 4.0 + "}");
        for (String path : List.of("nested/jan", "nested/feb/late", "hive/zip=01234", "hive/zip=99999", "odd[1]")) {
            spark.range(0, path.length(), 1, 1)
                    .selectExpr("id", "id % 3 as g")
                    .write()
                    .parquet(folder.resolve(path).toString());
        }
    }

    private void write(String name, String header, int rows, IntFunction<String> line) throws IOException {
        Files.createDirectories(folder.resolve(name).getParent());
        Files.write(
                folder.resolve(name),
                Stream.concat(Stream.of(header), IntStream.range(0, rows).mapToObj(line))
                        .toList());
    }
}

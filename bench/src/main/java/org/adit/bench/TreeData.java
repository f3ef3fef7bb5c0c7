package org.adit.bench;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import ml.dmlc.xgboost4j.java.DMatrix;
import ml.dmlc.xgboost4j.java.XGBoostError;
import org.adit.server.generate.Generator;
import org.adit.server.storage.Table;
import org.jspecify.annotations.Nullable;
import weka.core.DenseInstance;
import weka.core.Instances;

/** Rows of agrawal as the peers take them, perhaps with some classes flipped. */
final class TreeData {
    static final List<String> COLUMNS = Generator.AGRAWAL.columns();
    static final int WIDTH = COLUMNS.size() - 1;

    private final float[] features;
    private final float[] labels;
    private final BitSet inClassA = new BitSet();

    private TreeData(int rows) {
        features = new float[rows * WIDTH];
        labels = new float[rows];
    }

    static TreeData of(int rows, long seed, double noise) {
        TreeData data = new TreeData(rows);
        SplittableRandom random = new SplittableRandom(-seed);
        int row = 0;
        for (List<@Nullable Object> cells : Generator.AGRAWAL.rows(rows, seed, made -> {})) {
            for (int column = 0; column < WIDTH; column++) {
                data.features[row * WIDTH + column] = ((Number) requireNonNull(cells.get(column))).floatValue();
            }
            data.inClassA.set(row, Objects.equals(cells.get(WIDTH), "A"));
            data.labels[row++] = Objects.equals(cells.get(WIDTH), "A") != (random.nextDouble() < noise) ? 1 : 0;
        }
        return data;
    }

    /** The label is a price in cents, which is higher in class A and rises with the salary. A third of its variance is noise. */
    static TreeData priced(int rows, long seed) {
        TreeData data = of(rows, seed, 0);
        SplittableRandom random = new SplittableRandom(-seed);
        for (int row = 0; row < rows; row++) {
            data.labels[row] = Math.round(100
                            * (50 * data.labels[row] + data.features[row * WIDTH] / 3000 + 60 * random.nextDouble()))
                    / 100f;
        }
        return data;
    }

    float label(int row) {
        return labels[row];
    }

    boolean isClassA(int row) {
        return inClassA.get(row);
    }

    /** The row's features, each with a comma after it. */
    String features(int row) {
        StringBuilder cells = new StringBuilder();
        for (int column = 0; column < WIDTH; column++) {
            cells.append((int) features[row * WIDTH + column]).append(',');
        }
        return cells.toString();
    }

    int rows() {
        return labels.length;
    }

    Table load(Bench bench, String name) throws IOException {
        Path file = bench.folder.resolve(name + ".csv");
        try (Writer output = Files.newBufferedWriter(file)) {
            output.write(String.join(",", COLUMNS) + "\n");
            for (int row = 0; row < rows(); row++) {
                output.write(features(row) + (labels[row] == 1 ? "A\n" : "B\n"));
            }
        }
        Table table = bench.load(file);
        Files.delete(file);
        return table;
    }

    double accuracy(IntPredicate predictsOne) {
        return (double) IntStream.range(0, rows())
                        .filter(row -> predictsOne.test(row) == (labels[row] == 1))
                        .count()
                / rows();
    }

    DMatrix toXgBoost() throws XGBoostError {
        DMatrix matrix = new DMatrix(features, rows(), WIDTH, Float.NaN);
        matrix.setLabel(labels);
        return matrix;
    }

    Instances toWeka() {
        ArrayList<weka.core.Attribute> attributes = new ArrayList<>();
        COLUMNS.subList(0, WIDTH).forEach(column -> attributes.add(new weka.core.Attribute(column)));
        attributes.add(new weka.core.Attribute("class", List.of("B", "A")));
        Instances instances = new Instances("agrawal", attributes, rows());
        instances.setClassIndex(WIDTH);
        for (int row = 0; row < rows(); row++) {
            double[] values = new double[WIDTH + 1];
            for (int column = 0; column < WIDTH; column++) {
                values[column] = features[row * WIDTH + column];
            }
            values[WIDTH] = labels[row];
            instances.add(new DenseInstance(1, values));
        }
        return instances;
    }
}

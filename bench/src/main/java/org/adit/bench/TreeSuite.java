package org.adit.bench;

import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import ml.dmlc.xgboost4j.java.Booster;
import ml.dmlc.xgboost4j.java.DMatrix;
import ml.dmlc.xgboost4j.java.XGBoost;
import ml.dmlc.xgboost4j.java.XGBoostError;
import org.adit.protocol.Reporter;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.result.Result;
import org.adit.server.engine.Engine;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.observation.Observations;
import org.adit.server.mining.tree.Classes;
import org.adit.server.mining.tree.Confusion;
import org.adit.server.mining.tree.Grower;
import org.adit.server.mining.tree.Outcome;
import org.adit.server.mining.tree.Tree;
import org.adit.server.mining.tree.TreeSettings;
import org.adit.server.mining.tree.TreeText;
import org.adit.server.runtime.MemoryBudget;
import org.adit.server.runtime.Workers;
import org.adit.server.storage.Table;
import weka.classifiers.trees.REPTree;
import weka.core.Instances;

/** One unpruned tree of depth 10 on Adit, XGBoost and Weka, with the accuracy of each on fresh rows. */
final class TreeSuite {
    private static final int DEPTH = 10;
    private static final int ROWS_THAT_TIES_MAY_MOVE = 20;

    private final Bench bench;
    private final Set<Peer> skipped;
    private final Comparison comparison;

    enum Peer {
        XGBOOST_HIST,
        XGBOOST_EXACT,
        WEKA;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    /** The rows that all sides grow a tree from, and those that it is tested on. */
    private record Trial(String workload, TreeData training, TreeData fresh, Table table, Tree tree, double accuracy) {
        boolean isAsAccurateAs(double peerAccuracy) {
            return Comparison.similarAccuracy(accuracy, peerAccuracy, fresh.rows());
        }

        String describe(double peerAccuracy) {
            return String.format(
                    Locale.ROOT, "%d leaves; accuracy %.5f against %.5f", tree.leaves(), accuracy, peerAccuracy);
        }
    }

    TreeSuite(Bench bench, Set<Peer> skipped) {
        this.bench = bench;
        this.skipped = skipped;
        this.comparison = new Comparison(bench);
    }

    Result run() throws Exception {
        // Weka would otherwise write into the home folder, and may look for packages.
        System.setProperty("WEKA_HOME", bench.folder.toString());
        System.setProperty("weka.packageManager.offline", "true");
        compare((int) bench.scaled(5_000_000), 0);
        compare((int) bench.scaled(5_000_000), 0.1);
        scale(bench.scaled(5_000_000));
        return comparison.build();
    }

    private void compare(int rows, double noise) throws Exception {
        TreeData training = TreeData.of(rows, 1, noise);
        TreeData fresh = TreeData.of(rows / 10, 2, noise);
        String workload = Workload.AGRAWAL.label(rows) + (noise == 0 ? "" : ", a tenth of the classes flipped");
        try (Table table = training.load(bench, "training");
                Table test = fresh.load(bench, "fresh")) {
            Tree tree = onAdit(table);
            Trial trial = new Trial(workload, training, fresh, table, tree, accuracy(tree, test));
            for (Peer peer : Peer.values()) {
                if (skipped.contains(peer)) {
                    continue;
                }
                if (peer == Peer.WEKA) {
                    againstWeka(trial);
                } else {
                    againstXgBoost(trial, peer);
                }
            }
        }
    }

    /**
     * The matrix keeps what the warm-up prepares: the hist method's bins, or the exact method's sorted columns. So
     * XGBoost's preparation is not timed, and neither is Adit's, which loading does.
     */
    private void againstXgBoost(Trial trial, Peer peer) throws XGBoostError {
        boolean exact = peer == Peer.XGBOOST_EXACT;
        DMatrix matrix = trial.training().toXgBoost();
        List<Timing<Object>> times = Timing.sideBySide(
                List.of(() -> onAdit(trial.table()), () -> onXgBoost(matrix, exact ? "exact" : "hist", bench.threads)));
        Booster booster = (Booster) times.get(1).result();
        double peerAccuracy = accuracyOfScores(booster.predict(trial.fresh().toXgBoost()), trial.fresh());
        // The exact method asks the same question, though its ties and its cuts within a gap may differ.
        boolean agree = exact
                ? Math.abs(accuracy(trial.tree(), trial.table())
                                - accuracyOfScores(booster.predict(matrix), trial.training()))
                        < Math.max(
                                1e-4,
                                (double) ROWS_THAT_TIES_MAY_MOVE
                                        / trial.training().rows())
                : trial.isAsAccurateAs(peerAccuracy);
        comparison.add(
                trial.workload(), peer.toString(), times.get(0), times.get(1), agree, trial.describe(peerAccuracy));
        matrix.dispose();
    }

    private void againstWeka(Trial trial) throws Exception {
        Instances instances = trial.training().toWeka();
        Timing<REPTree> weka = Timing.once(() -> onWeka(instances));
        Instances unseen = trial.fresh().toWeka();
        BitSet ones = new BitSet();
        for (int row = 0; row < unseen.size(); row++) {
            ones.set(row, weka.result().classifyInstance(unseen.get(row)) == 1);
        }
        double peerAccuracy = trial.fresh().accuracy(ones::get);
        comparison.add(
                trial.workload(),
                Peer.WEKA.toString(),
                Timing.median(Stream.generate(() -> Timing.once(() -> onAdit(trial.table())))
                        .limit(5)
                        .toList()),
                weka,
                trial.isAsAccurateAs(peerAccuracy),
                trial.describe(peerAccuracy));
    }

    private static double accuracyOfScores(float[][] predicted, TreeData data) {
        return data.accuracy(row -> predicted[row][0] > 0.5);
    }

    private void scale(long rows) throws IOException {
        try (Table table = bench.load(Workload.AGRAWAL, rows);
                Table tenfold = bench.load(Workload.AGRAWAL, 10 * rows)) {
            List<Timing<Tree>> times = Timing.sideBySide(List.of(() -> onAdit(table), () -> onAdit(tenfold)));
            comparison.add(
                    Workload.AGRAWAL.label(rows), "adit-ten-times-the-rows", times.get(0), times.get(1), null, "");
            ProcessRun cold = bench.run(
                    List.of("-Xmx512m"),
                    "tree",
                    tenfold.info().name(),
                    "--target",
                    "class",
                    "--max-depth",
                    "" + DEPTH,
                    "--prune",
                    "none");
            comparison.add(
                    Workload.AGRAWAL.label(10 * rows),
                    "adit-512-mb-heap",
                    times.get(1),
                    cold.timing(),
                    TreeText.lines(times.get(1).result()).stream()
                            .allMatch(cold.timing().result()::contains),
                    "the whole command in a new JVM");
            comparison.note("whole_command", cold.memory());
        }
    }

    private Tree onAdit(Table table) {
        return grow(classes(new Engine(table, bench.workers, MemoryBudget.standard())), bench.workers);
    }

    static Tree grow(Outcome outcome, Workers workers) {
        return new Grower(
                        outcome,
                        Attribute.of(outcome.observations().table(), TreeData.COLUMNS.subList(0, TreeData.WIDTH)),
                        new TreeSettings(DEPTH, 1, TreeSettings.Pruning.NONE),
                        workers,
                        MemoryBudget.standard(),
                        Reporter.SILENT,
                        line -> {})
                .grow();
    }

    private static Classes classes(Engine engine) {
        return Classes.of(Observations.ofRows(engine), Cover.ALL, engine.table().column("class"), Reporter.SILENT);
    }

    private double accuracy(Tree tree, Table table) {
        Engine engine = new Engine(table, bench.workers, MemoryBudget.standard());
        Confusion confusion = new Confusion();
        confusion.add(tree, classes(engine), MemoryBudget.standard());
        return confusion.accuracy();
    }

    /** The squared error of a class as 0 or 1, without regularisation, ranks splits as gini does. */
    static Booster onXgBoost(DMatrix matrix, String method, int threads) {
        try {
            return XGBoost.train(
                    matrix,
                    Map.of(
                            "tree_method",
                            method,
                            "max_depth",
                            DEPTH,
                            "max_bin",
                            255,
                            "objective",
                            "reg:squarederror",
                            "eta",
                            1,
                            "lambda",
                            0,
                            "base_score",
                            0.5,
                            "nthread",
                            threads),
                    1,
                    Map.of(),
                    null,
                    null);
        } catch (XGBoostError e) {
            throw new IllegalStateException(e);
        }
    }

    /** Weka's fastest tree, and its only one with a limit on depth. It has one thread. */
    private static REPTree onWeka(Instances instances) {
        REPTree tree = new REPTree();
        tree.setMaxDepth(DEPTH);
        tree.setNoPruning(true);
        tree.setMinNum(1);
        try {
            tree.buildClassifier(instances);
        } catch (Exception e) {
            throw new IllegalStateException(e);
        }
        return tree;
    }
}

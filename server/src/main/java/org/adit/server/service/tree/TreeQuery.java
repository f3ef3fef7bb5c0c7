package org.adit.server.service.tree;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import org.adit.protocol.Limits;
import org.adit.server.mining.observation.Observations;
import org.adit.server.mining.tree.Numbers;
import org.adit.server.mining.tree.Outcome;
import org.adit.server.mining.tree.TreeSettings;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.query.Option;
import org.adit.server.service.query.Query;
import org.adit.server.service.source.ObservationOptions;
import org.adit.server.service.source.Source;
import org.adit.server.service.source.VersionOption;
import org.jspecify.annotations.Nullable;

/** The arguments and options of {@code tree}. */
record TreeQuery(
        Source source,

        @Option(
                flag = "--target",
                label = "COL",
                required = true,
                order = 1,
                help = "What to predict: a column or an expression. Text and up to 20 whole numbers are classes.")
        String target,

        @Option(
                flag = "--regression",
                order = 1,
                help =
                        "Predict the mean of a number. It is the default where the target has too many numbers to be classes.")
        boolean regression,

        ObservationOptions observations,

        @Option(
                flag = "--max-depth",
                alias = "--depth",
                label = "N",
                order = 2,
                help = "The most splits above a leaf. Default: 20.")
        @Nullable
        Integer maxDepth,

        @Option(
                flag = "--min-leaf",
                alias = "--min-count",
                label = "N",
                order = 3,
                help = "The fewest rows in a leaf. Default: 1, and up to 10 in a regression tree.")
        @Nullable
        Long minLeaf,

        @Option(
                flag = "--prune",
                label = "HOW",
                byDefault = "mdl",
                order = 4,
                help = "mdl (default) keeps the splits that save more bits than they cost; none keeps all.")
        TreeSettings.Pruning pruning,

        @Option(
                flag = "--test",
                label = "SOURCE",
                order = 5,
                help = "Measure the accuracy or the error on this file or stored table.")
        @Nullable
        String test,

        @Option(
                flag = "--folds",
                label = "N",
                order = 6,
                help = "Measure the accuracy or the error by cross-validation in N parts.")
        @Nullable
        Integer folds,

        @Option(
                flag = "--seed",
                label = "S",
                byDefault = "1",
                order = 7,
                help = "Deals the rows to the folds. Default: 1.")
        long seed,

        @Option(flag = "--as", label = "MODEL", order = 8, help = "Store the tree under this name, for predict.")
        @Nullable
        String name,

        VersionOption version,

        TreeExports exports,

        @Option(flag = "--trace", order = 20, help = "Show each level's nodes, scans and time on standard error.")
        boolean trace)
        implements Query {
    private static final int USUAL_DEPTH = 20;

    /** A leaf of a few rows would only single out extreme numbers. */
    private static final int USUAL_REGRESSION_LEAF = 10;

    @Override
    public void check() {
        version.requireName(name);
        Arguments.inRange("--max-depth", requireNonNullElse(maxDepth, USUAL_DEPTH), 0, Limits.MAX_TREE_DEPTH);
        Arguments.inRange("--min-leaf", requireNonNullElse(minLeaf, 1L), 1, Limits.MAX_ROWS);
        if (folds != null) {
            Arguments.inRange("--folds", folds, 2, Limits.MAX_FOLDS);
        }
        if (folds != null && test != null) {
            throw Arguments.bad("--test and --folds both measure the accuracy; give one of them");
        }
    }

    TreeSettings settings(Outcome outcome) {
        Observations counted = outcome.observations();
        long usualLeaf = 1;
        if (outcome instanceof Numbers) {
            double perObservation = counted.countsPerObservation(outcome.rows());
            double rows = counted.data().count(List.of(outcome.rows()))[0] / perObservation;
            usualLeaf = (long) (Math.clamp(Math.floor(rows / 20), 1, USUAL_REGRESSION_LEAF) * perObservation);
        }
        return new TreeSettings(
                requireNonNullElse(maxDepth, USUAL_DEPTH),
                minLeaf == null ? usualLeaf : counted.scale().countsOf(minLeaf),
                pruning,
                maxDepth == null);
    }
}

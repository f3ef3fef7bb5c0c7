package org.adit.server.service.tree;

import org.adit.server.mining.tree.TreeSettings;
import org.adit.server.service.query.Option;
import org.adit.server.service.query.Query;
import org.adit.server.service.source.Source;
import org.jspecify.annotations.Nullable;

/** The arguments and options of {@code tree}. */
record TreeQuery(
        Source source,

        @Option(
                flag = "--target",
                label = "COL",
                required = true,
                order = 1,
                help = "The column of classes: text, or up to 20 whole numbers.")
        String target,

        @Option(
                flag = "--max-depth",
                alias = "--depth",
                label = "N",
                byDefault = "20",
                order = 2,
                help = "The most splits above a leaf. Default: 20.")
        int maxDepth,

        @Option(
                flag = "--min-leaf",
                label = "N",
                byDefault = "1",
                order = 3,
                help = "The fewest rows in a leaf. Default: 1.")
        long minLeaf,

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
                help = "Measure the accuracy on this file or stored table.")
        @Nullable
        String test,

        @Option(flag = "--folds", label = "N", order = 6, help = "Measure the accuracy by cross-validation in N parts.")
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

        TreeExports exports,

        @Option(flag = "--trace", order = 20, help = "Show each level's nodes, scans and time on standard error.")
        boolean trace)
        implements Query {}

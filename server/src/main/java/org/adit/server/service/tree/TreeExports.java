package org.adit.server.service.tree;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.adit.protocol.Reporter;
import org.adit.protocol.Wording;
import org.adit.server.mining.tree.Tree;
import org.adit.server.mining.tree.TreeDot;
import org.adit.server.mining.tree.TreePmml;
import org.adit.server.service.query.Option;
import org.adit.server.service.report.DialectOption;
import org.adit.server.service.source.DerivedColumn;
import org.jspecify.annotations.Nullable;

/** The forms in which a tree leaves Adit. */
record TreeExports(
        @Option(flag = "--pmml", label = "FILE", order = 10, help = "Write the tree as PMML.") @Nullable
        String pmml,

        @Option(flag = "--sql-file", label = "FILE", order = 11, help = "Write the tree as a SQL CASE expression.")
        @Nullable
        String sqlFile,

        @Option(flag = "--sql", label = "FILE", order = 11, help = "Write the same as --sql-file.") @Nullable
        String sql,

        @Option(flag = "--dot", label = "FILE", order = 12, help = "Write the tree as a Graphviz graph.") @Nullable
        String dot,

        DialectOption dialect) {

    Map<String, String> files() {
        Map<String, String> files = new LinkedHashMap<>();
        Optional.ofNullable(pmml).ifPresent(file -> files.put("pmml", file));
        Optional.ofNullable(sqlFile).ifPresent(file -> files.put("sql-file", file));
        Optional.ofNullable(sql).ifPresent(file -> files.put("sql", file));
        Optional.ofNullable(dot).ifPresent(file -> files.put("dot", file));
        return files;
    }

    /** The text of each form that was asked for. Fails if the tree cannot be written in one. */
    Map<String, String> documents(TrainedTree trained, Reporter reporter) {
        List<String> derived =
                trained.derivedForSplits().stream().map(DerivedColumn::name).toList();
        if (pmml != null && !derived.isEmpty()) {
            reporter.warn("the PMML takes " + Wording.list(derived, derived.size())
                    + " as input, so its user must compute that first");
        }
        Tree tree = trained.tree();
        Map<String, String> documents = new LinkedHashMap<>();
        for (String form : files().keySet()) {
            documents.put(
                    form,
                    switch (form) {
                        case "pmml" -> TreePmml.of(tree);
                        case "sql", "sql-file" -> trained.sql(dialect.orThatOf(trained.dialect()));
                        default -> TreeDot.of(tree);
                    });
        }
        return documents;
    }
}

package org.adit.server.service.tree;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.adit.protocol.result.Result;
import org.adit.server.mining.tree.Tree;
import org.adit.server.mining.tree.TreeDot;
import org.adit.server.mining.tree.TreePmml;
import org.adit.server.mining.tree.TreeSql;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The forms in which a tree leaves Adit. */
final class TreeExports {
    @Option(names = "--pmml", paramLabel = "FILE", order = 10, description = "Write the tree as PMML.")
    private @Nullable String pmml;

    @Option(names = "--sql", paramLabel = "FILE", order = 11, description = "Write the tree as a SQL CASE expression.")
    private @Nullable String sql;

    @Option(names = "--dot", paramLabel = "FILE", order = 12, description = "Write the tree as a Graphviz graph.")
    private @Nullable String dot;

    Map<String, String> files() {
        Map<String, String> files = new LinkedHashMap<>();
        Optional.ofNullable(pmml).ifPresent(file -> files.put("pmml", file));
        Optional.ofNullable(sql).ifPresent(file -> files.put("sql", file));
        Optional.ofNullable(dot).ifPresent(file -> files.put("dot", file));
        return files;
    }

    void addTo(Result.Builder result, Tree tree) {
        files().keySet()
                .forEach(form -> result.document(
                        form,
                        switch (form) {
                            case "pmml" -> TreePmml.of(tree);
                            case "sql" -> TreeSql.of(tree);
                            default -> TreeDot.of(tree);
                        }));
    }
}

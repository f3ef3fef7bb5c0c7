package org.adit.server.service.tree;

import java.util.Map;
import org.adit.protocol.result.Result;
import org.adit.server.mining.tree.Tree;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.Verb;
import org.adit.server.storage.TableName;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "model",
        header = "Show or export a stored tree.",
        footer = {"%nExample:", "  adit model churners --sql churn.sql"})
public final class ModelVerb implements Verb {
    @Parameters(paramLabel = "MODEL", description = "A tree that was stored with tree --as.")
    private String name = "";

    @Mixin
    private TreeExports exports = new TreeExports();

    @Override
    public Result run(Context context) {
        Tree tree = new StoredTree(new TableName(name), context).read();
        Result.Builder result = TreeReport.of(tree);
        exports.addTo(result, tree);
        return result.build();
    }

    @Override
    public Map<String, String> documentFiles() {
        return exports.files();
    }
}

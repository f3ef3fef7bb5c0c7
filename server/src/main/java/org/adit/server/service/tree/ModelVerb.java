package org.adit.server.service.tree;

import java.util.Map;
import org.adit.protocol.result.Result;
import org.adit.server.mining.tree.Tree;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.Usage;
import org.adit.server.service.verb.Verb;
import org.adit.server.storage.TableName;

public final class ModelVerb implements Verb<ModelQuery, Result> {

    @Override
    public Usage usage() {
        return Usage.of("model", "Show or export a stored tree.", "adit model churners --sql churn.sql");
    }

    @Override
    public Class<ModelQuery> queryType() {
        return ModelQuery.class;
    }

    @Override
    public Result run(ModelQuery query, Context context) {
        Tree tree = new StoredTree(new TableName(query.name()), context).read();
        Result.Builder result = TreeReport.of(tree);
        query.exports().addTo(result, tree);
        return result.build();
    }

    @Override
    public Result report(Result findings) {
        return findings;
    }

    @Override
    public Map<String, String> documentFiles(ModelQuery query) {
        return query.exports().files();
    }
}

package org.adit.server.service.tree;

import java.util.Map;
import org.adit.protocol.result.Result;
import org.adit.server.mining.tree.Tree;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.Usage;
import org.adit.server.service.verb.Verb;
import org.adit.server.storage.TableName;

public final class ModelVerb implements Verb<ModelQuery, ModelVerb.Model> {
    record Model(Tree tree, Map<String, String> documents) {}

    @Override
    public Usage usage() {
        return Usage.of("model", "Show or export a stored tree.", "adit model churners --sql-file churn.sql");
    }

    @Override
    public Class<ModelQuery> queryType() {
        return ModelQuery.class;
    }

    @Override
    public Model run(ModelQuery query, Context context) {
        TrainedTree trained = new StoredTree(new TableName(query.name()), context).readTrained();
        return new Model(trained.tree(), query.exports().documents(trained, context.reporter()));
    }

    @Override
    public Result report(Model model) {
        Result.Builder result = TreeReport.of(model.tree());
        model.documents().forEach(result::document);
        return result.build();
    }

    @Override
    public Map<String, String> documentFiles(ModelQuery query) {
        return query.exports().files();
    }
}

package org.adit.server.service.tree;

import java.util.Map;
import org.adit.protocol.result.Result;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.Usage;
import org.adit.server.service.verb.Verb;
import org.adit.server.storage.TableName;

public final class ModelVerb implements Verb<ModelQuery, ModelVerb.Model> {
    record Model(TrainedTree trained, TreeExports exports) {}

    @Override
    public Usage usage() {
        return Usage.of("model", "Show or export a stored tree.", "adit model churners --sql churn.sql");
    }

    @Override
    public Class<ModelQuery> queryType() {
        return ModelQuery.class;
    }

    @Override
    public Model run(ModelQuery query, Context context) {
        return new Model(new StoredTree(new TableName(query.name()), context).readTrained(), query.exports());
    }

    @Override
    public Result report(Model model) {
        Result.Builder result = TreeReport.of(model.trained().tree());
        model.exports().documents(model.trained()).forEach(result::document);
        return result.build();
    }

    @Override
    public Map<String, String> documentFiles(ModelQuery query) {
        return query.exports().files();
    }
}

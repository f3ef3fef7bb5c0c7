package org.adit.server.service;

import org.adit.protocol.Reporter;
import org.adit.protocol.api.Request;
import org.adit.protocol.api.RuleQuery;
import org.adit.protocol.primitives.Primitives;
import org.adit.protocol.result.Result;
import org.adit.server.service.rules.RulesVerb;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.Verb;

/** A request that has been checked against its verb's options, and can run. */
public final class PreparedVerb {
    private final Verb verb;
    private final Resources resources = new Resources();

    public PreparedVerb(Request request) {
        verb = Verbs.named(request.verb());
        new VerbParser(verb, resources).parse(request);
    }

    public Verb.Effort effort() {
        return verb.effort();
    }

    public Result run(Context context) {
        return verb.run(resources.limit(context));
    }

    /** The search of {@code rules}, run here over primitives that may be anywhere. */
    public static Result searchRules(Primitives data, RuleQuery query, Reporter reporter) {
        RulesVerb rules = (RulesVerb)
                new PreparedVerb(Request.of("rules", data.table().name()).withAll(query.options())).verb;
        return rules.searchOver(data, reporter);
    }
}

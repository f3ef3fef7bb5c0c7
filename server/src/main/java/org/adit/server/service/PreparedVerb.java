package org.adit.server.service;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.adit.protocol.Reporter;
import org.adit.protocol.api.Request;
import org.adit.protocol.api.RuleQuery;
import org.adit.protocol.primitives.Primitives;
import org.adit.protocol.result.Result;
import org.adit.server.ingest.source.Database;
import org.adit.server.service.patterns.RefreshVerb;
import org.adit.server.service.query.Query;
import org.adit.server.service.query.QueryBinder;
import org.adit.server.service.rules.RulesVerb;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.Verb;

/** A verb with the query that a request makes for it, ready to run. */
public final class PreparedVerb<Q extends Record & Query, F> {
    private final Verb<Q, F> verb;
    private final Q query;
    private final Resources resources;
    private final Request request;

    private PreparedVerb(Verb<Q, F> verb, Request request) {
        request.arguments().stream().filter(Database::isAddress).forEach(Database::refusePassword);
        QueryBinder binder = new QueryBinder(request, List.of(verb.queryType(), Resources.class));
        this.verb = verb;
        this.request = request;
        this.query = binder.get(verb.queryType());
        this.resources = binder.get(Resources.class);
    }

    /** Fails if there is no such verb, or the request does not fit its options. */
    public static PreparedVerb<?, ?> of(Request request) {
        return new PreparedVerb<>(Verbs.named(request.verb()), request);
    }

    public Result run(Context context) {
        Context limited = resources.limit(context);
        query.check();
        return verb.answer(query, limited);
    }

    public Resources resources() {
        return resources;
    }

    public Verb.Effort effort() {
        return verb.effort(query);
    }

    /** Whether a search leaves a result in the data folder. */
    public boolean stores() {
        return request.options().containsKey("as") || verb instanceof RefreshVerb;
    }

    public boolean producesData() {
        return verb.producesData(query);
    }

    public Map<String, Object> optionsForTerminal() {
        return verb.optionsForTerminal(query);
    }

    public List<String> otherSources() {
        Object joined = request.options().getOrDefault("join", List.of());
        return Stream.concat(
                        verb.otherSources(query).stream(),
                        (joined instanceof List<?> list ? list.stream() : Stream.of(joined)).map(String::valueOf))
                .toList();
    }

    public Map<String, String> documentFiles() {
        return verb.documentFiles(query);
    }

    /** The search of {@code rules}, run here over primitives that may be anywhere. */
    public static Result searchRules(Primitives data, RuleQuery options, Reporter reporter) {
        RulesVerb rules = new RulesVerb();
        Request request = Request.of("rules", data.table().name()).withAll(options.options());
        return rules.report(rules.searchOver(new PreparedVerb<>(rules, request).query, data, reporter));
    }
}

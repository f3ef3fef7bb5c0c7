package org.adit.server.service.synopsis;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.protocol.result.Result;
import org.adit.server.mining.synopsis.Synopsis;
import org.adit.server.mining.synopsis.substring.Catalog;
import org.adit.server.mining.synopsis.wavelet.WaveletModel;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.Usage;
import org.adit.server.service.verb.Verb;

public final class EstimateVerb implements Verb<EstimateQuery, Estimates> {

    @Override
    public Usage usage() {
        return Usage.of(
                        "estimate",
                        "Estimate counts or sums from a synopsis, without the table.",
                        "adit estimate drivers --where \"age <= 21 and carprice > 30000\" --exact",
                        "adit estimate sales.synopsis --queries questions.txt")
                .withNote("Without a condition, it shows the synopsis and its measured error.");
    }

    @Override
    public Class<EstimateQuery> queryType() {
        return EstimateQuery.class;
    }

    @Override
    public Estimates run(EstimateQuery query, Context context) {
        Synopsis stored = SynopsisSource.read(query.name(), context);
        boolean isStale = SynopsisSource.warnIfStale(query.name(), stored, context);
        List<Synopsis> stages = stages(query, stored);
        List<Estimates.Answer> answers = new ArrayList<>();
        if (!query.conditions().isEmpty() || query.queries() != null) {
            List<EstimateConditions.Asked> asked =
                    EstimateConditions.read(query.conditions(), query.queries(), stored, context);
            double[] truths = query.exact() || query.table() != null
                    ? SynopsisSource.answers(
                            stored,
                            query.table(),
                            asked.stream().map(EstimateConditions.Asked::cover).toList(),
                            context)
                    : null;
            for (int i = 0; i < asked.size(); i++) {
                context.workers().cancellation().check();
                for (Synopsis stage : stages) {
                    answers.add(new Estimates.Answer(
                            asked.get(i).text(),
                            stage,
                            asked.get(i).estimate(stage),
                            truths == null ? null : truths[i]));
                }
            }
        } else if (query.exact() || query.progressive()) {
            throw Arguments.bad("estimate needs a condition; give --where COND or --queries FILE");
        }
        return new Estimates(stored, isStale, answers, query.progressive(), query.export() != null);
    }

    @Override
    public Result report(Estimates findings) {
        return EstimateReport.of(findings);
    }

    /** The synopsis as the options want it, after any coarser ones. */
    private List<Synopsis> stages(EstimateQuery query, Synopsis stored) {
        if (stored.model() instanceof Catalog catalog && query.coefficients() == null && !query.progressive()) {
            return List.of(query.strategy() == null ? stored : stored.with(catalog.using(query.strategy())));
        }
        if (!(stored.model() instanceof WaveletModel wavelets) || query.strategy() != null) {
            throw Arguments.bad(
                    "--strategy applies to substrings, and --coefficients and --progressive to the other methods; "
                            + query.name() + " is of the method " + stored.method());
        }
        int most = query.coefficients() == null
                ? wavelets.coefficients()
                : (int) Math.min(
                        wavelets.coefficients(),
                        Arguments.inRange("--coefficients", query.coefficients(), 1, Integer.MAX_VALUE));
        return IntStream.concat(
                        IntStream.iterate(1, count -> query.progressive() && count < most, count -> 2 * count),
                        IntStream.of(most))
                .mapToObj(count -> count == wavelets.coefficients() ? stored : stored.with(wavelets.first(count)))
                .toList();
    }

    @Override
    public Map<String, String> documentFiles(EstimateQuery query) {
        return query.export() == null ? Map.of() : Map.of(SynopsisReport.DOCUMENT, query.export());
    }

    @Override
    public List<String> otherSources(EstimateQuery query) {
        return Stream.of(query.queries(), query.table())
                .<String>mapMulti((given, kept) -> Optional.ofNullable(given).ifPresent(kept))
                .toList();
    }

    @Override
    public Effort effort(EstimateQuery query) {
        return query.exact() || query.table() != null || query.queries() != null ? Effort.SEARCH : Effort.SHORT;
    }

    @Override
    public boolean readsFile() {
        return true;
    }
}

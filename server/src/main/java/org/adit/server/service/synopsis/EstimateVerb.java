package org.adit.server.service.synopsis;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.protocol.Wording;
import org.adit.protocol.result.Field;
import org.adit.protocol.result.Result;
import org.adit.server.mining.synopsis.Synopsis;
import org.adit.server.mining.synopsis.SynopsisFile;
import org.adit.server.mining.synopsis.substring.Catalog;
import org.adit.server.mining.synopsis.wavelet.WaveletModel;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.Usage;
import org.adit.server.service.verb.Verb;
import org.jspecify.annotations.Nullable;

public final class EstimateVerb implements Verb<EstimateQuery, Result> {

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
    public Result run(EstimateQuery query, Context context) {
        Synopsis stored = SynopsisSource.read(query.name(), context);
        Result.Builder result =
                Result.builder().summary("stale", SynopsisSource.warnIfStale(query.name(), stored, context));
        if (query.export() != null) {
            result.document(SynopsisReport.DOCUMENT, SynopsisFile.write(stored));
        }
        List<Synopsis> stages = stages(query, stored);
        if (query.conditions().isEmpty() && query.queries() == null) {
            if (query.exact() || query.progressive()) {
                throw Arguments.bad("estimate needs a condition; give --where COND or --queries FILE");
            }
            return SynopsisReport.of(stored, result);
        }
        List<Questions.Question> questions = Questions.read(query.conditions(), query.queries(), stored, context);
        double[] truths = query.exact() || query.table() != null
                ? SynopsisSource.answers(
                        stored,
                        query.table(),
                        questions.stream().map(Questions.Question::cover).toList(),
                        context)
                : null;
        SynopsisReport.summarise(stages.getLast(), result.summary("estimated", true));
        result.headline("Estimates of " + SynopsisReport.subjectOf(stored) + ", from "
                + Wording.count(stages.getLast().model().numbers(), "number") + ":");
        if (stages.getLast().equals(stored)) {
            result.footnote(String.format(
                    Locale.ROOT,
                    "On sample queries the mean error was %.2g%% of %s.",
                    100 * stored.accuracy().getFirst().mean(),
                    stored.measure() == null
                            ? "the " + Wording.count(stored.origin().rows(), "row")
                            : "the whole sum"));
        }
        Field.Style style = stored.measure() == null ? Field.Style.ROUNDED : Field.Style.MEASURE;
        result.field("query", Field.Style.TEXT);
        if (query.progressive()) {
            result.field("coefficients", Field.Style.COUNT);
        }
        result.field("estimate", style);
        if (truths != null) {
            result.field("exact", style).field("error", style);
        }
        for (int i = 0; i < questions.size(); i++) {
            context.workers().cancellation().check();
            for (Synopsis stage : stages) {
                result.row(row(query, questions.get(i), stage, truths == null ? null : truths[i]));
            }
        }
        return result.build();
    }

    @Override
    public Result report(Result findings) {
        return findings;
    }

    private Object[] row(EstimateQuery query, Questions.Question question, Synopsis stage, @Nullable Double truth) {
        double estimate = question.estimate(stage);
        List<Object> cells = new ArrayList<>(List.of(question.text(), estimate));
        if (query.progressive()) {
            cells.add(1, (long) ((WaveletModel) stage.model()).coefficients());
        }
        if (truth != null) {
            cells.addAll(List.of(stage.measure() == null ? (Object) truth.longValue() : truth, estimate - truth));
        }
        return cells.toArray();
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

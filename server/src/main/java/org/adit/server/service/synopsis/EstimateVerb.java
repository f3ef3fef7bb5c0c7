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
import org.adit.server.mining.synopsis.substring.Strategy;
import org.adit.server.mining.synopsis.wavelet.WaveletModel;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.Verb;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "estimate",
        header = "Estimate counts or sums from a synopsis, without the table.",
        footer = {
            "%nWithout a condition, it shows the synopsis and its measured error.",
            "%nExamples:",
            "  adit estimate drivers --where \"age <= 21 and carprice > 30000\" --exact",
            "  adit estimate sales.synopsis --queries questions.txt"
        })
public final class EstimateVerb implements Verb {
    @Parameters(paramLabel = "NAME", description = "A stored synopsis, or an exported file.")
    private String name = "";

    @Option(
            names = "--where",
            paramLabel = "COND",
            order = 1,
            description = "A condition on the synopsis's columns. May be repeated.")
    private List<String> conditions = new ArrayList<>();

    @Option(names = "--queries", paramLabel = "FILE", order = 2, description = "A file with a condition on each line.")
    private @Nullable String queries;

    @Option(
            names = "--exact",
            order = 3,
            description = "Show the true answer beside each estimate. That needs the table.")
    private boolean exact;

    @Option(
            names = "--on",
            paramLabel = "SOURCE",
            order = 4,
            description = "The table or file for --exact. Default: the one that was summarised.")
    private @Nullable String table;

    @Option(
            names = "--coefficients",
            paramLabel = "N",
            order = 5,
            description = "Use only the N most important coefficients.")
    private @Nullable Integer coefficients;

    @Option(
            names = "--progressive",
            order = 6,
            description = "Refine each answer, with twice as many coefficients in each row.")
    private boolean progressive;

    @Option(
            names = "--strategy",
            paramLabel = "NAME",
            order = 7,
            description = "For substrings: overlap, independence, child or depth. Default: the stored one.")
    private @Nullable Strategy strategy;

    @Option(names = "--export", paramLabel = "FILE", order = 8, description = "Write the synopsis as one small file.")
    private @Nullable String export;

    @Override
    public Result run(Context context) {
        Synopsis stored = SynopsisSource.read(name, context);
        Result.Builder result = Result.builder().summary("stale", SynopsisSource.warnIfStale(name, stored, context));
        if (export != null) {
            result.document(SynopsisReport.DOCUMENT, SynopsisFile.write(stored));
        }
        List<Synopsis> stages = stages(stored);
        if (conditions.isEmpty() && queries == null) {
            if (exact || progressive) {
                throw Arguments.bad("estimate needs a condition; give --where COND or --queries FILE");
            }
            return SynopsisReport.of(stored, result);
        }
        List<Questions.Question> questions = Questions.read(conditions, queries, stored, context);
        double[] truths = exact || table != null
                ? SynopsisSource.answers(
                        stored,
                        table,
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
        if (progressive) {
            result.field("coefficients", Field.Style.COUNT);
        }
        result.field("estimate", style);
        if (truths != null) {
            result.field("exact", style).field("error", style);
        }
        for (int i = 0; i < questions.size(); i++) {
            context.workers().cancellation().check();
            for (Synopsis stage : stages) {
                result.row(row(questions.get(i), stage, truths == null ? null : truths[i]));
            }
        }
        return result.build();
    }

    private Object[] row(Questions.Question question, Synopsis stage, @Nullable Double truth) {
        double estimate = question.estimate(stage);
        List<Object> cells = new ArrayList<>(List.of(question.text(), estimate));
        if (progressive) {
            cells.add(1, (long) ((WaveletModel) stage.model()).coefficients());
        }
        if (truth != null) {
            cells.addAll(List.of(stage.measure() == null ? (Object) truth.longValue() : truth, estimate - truth));
        }
        return cells.toArray();
    }

    /** The synopsis as the options want it, after any coarser ones. */
    private List<Synopsis> stages(Synopsis stored) {
        if (stored.model() instanceof Catalog catalog && coefficients == null && !progressive) {
            return List.of(strategy == null ? stored : stored.with(catalog.using(strategy)));
        }
        if (!(stored.model() instanceof WaveletModel wavelets) || strategy != null) {
            throw Arguments.bad(
                    "--strategy applies to substrings, and --coefficients and --progressive to the other methods; "
                            + name + " is of the method " + stored.method());
        }
        int most = coefficients == null
                ? wavelets.coefficients()
                : (int) Math.min(
                        wavelets.coefficients(),
                        Arguments.inRange("--coefficients", coefficients, 1, Integer.MAX_VALUE));
        return IntStream.concat(
                        IntStream.iterate(1, count -> progressive && count < most, count -> 2 * count),
                        IntStream.of(most))
                .mapToObj(count -> count == wavelets.coefficients() ? stored : stored.with(wavelets.first(count)))
                .toList();
    }

    @Override
    public Map<String, String> documentFiles() {
        return export == null ? Map.of() : Map.of(SynopsisReport.DOCUMENT, export);
    }

    @Override
    public List<String> otherSources() {
        return Stream.of(queries, table)
                .<String>mapMulti((given, kept) -> Optional.ofNullable(given).ifPresent(kept))
                .toList();
    }

    @Override
    public Effort effort() {
        return exact || table != null || queries != null ? Effort.SEARCH : Effort.SHORT;
    }

    @Override
    public boolean readsFile() {
        return true;
    }
}

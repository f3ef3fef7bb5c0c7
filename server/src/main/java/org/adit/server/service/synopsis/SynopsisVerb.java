package org.adit.server.service.synopsis;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Map;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Limits;
import org.adit.protocol.TableInfo;
import org.adit.protocol.result.Result;
import org.adit.server.mining.synopsis.Method;
import org.adit.server.mining.synopsis.Synopsis;
import org.adit.server.mining.synopsis.SynopsisBuilder;
import org.adit.server.mining.synopsis.SynopsisFile;
import org.adit.server.mining.synopsis.SynopsisInput;
import org.adit.server.mining.synopsis.substring.Strategy;
import org.adit.server.mining.synopsis.wavelet.Loss;
import org.adit.server.mining.synopsis.wavelet.Pruning;
import org.adit.server.mining.synopsis.wavelet.Scale;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.source.SmallTable;
import org.adit.server.service.source.Source;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.Verb;
import org.adit.server.storage.Scratch;
import org.adit.server.storage.TableName;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "synopsis",
        header = "Summarise columns in a few numbers, from which estimate answers without the table.",
        footer = {
            "%nExamples:",
            "  adit synopsis examples/insurance.csv --columns age,carprice --size 200 --as drivers",
            "  adit synopsis sales --columns region,product,day --measure amount --export sales.synopsis"
        })
public final class SynopsisVerb implements Verb {
    @Mixin
    private Source source = new Source();

    @Option(
            names = "--method",
            paramLabel = "NAME",
            order = 1,
            description =
                    "haar or linear (histograms), dense-cube, sparse-cube or substring. Default: by the columns' types and density.")
    private @Nullable Method method;

    @Option(
            names = "--measure",
            paramLabel = "COL",
            order = 2,
            description =
                    "Estimate sums of this column instead of counts. It is a dimension only if --columns names it.")
    private @Nullable String measure;

    @Option(
            names = "--size",
            paramLabel = "NUMBERS",
            order = 3,
            description = "The most numbers to store, positions and labels included. Default: 1000.")
    private int size = 1000;

    @Option(names = "--as", paramLabel = "NAME", order = 4, description = "Store the synopsis under this name.")
    private @Nullable String name;

    @Option(
            names = "--export",
            paramLabel = "FILE",
            order = 5,
            description = "Write it as one small file, which estimate reads on any machine.")
    private @Nullable String export;

    @Option(
            names = "--pruning",
            paramLabel = "HOW",
            order = 6,
            description = "How a histogram chooses its coefficients: largest, swap (default), grow or shrink.")
    private @Nullable Pruning pruning;

    @Option(
            names = "--error",
            paramLabel = "KIND",
            order = 7,
            description =
                    "What a histogram minimises: absolute (default), relative, modified-relative, combined or modified-combined.")
    private Loss.@Nullable Measure error;

    @Option(
            names = "--norm",
            paramLabel = "KIND",
            order = 8,
            description = "Over all queries: the mean (default), rms or max.")
    private Loss.@Nullable Norm norm;

    @Option(
            names = "--resolution",
            paramLabel = "N",
            order = 9,
            description = "The most cells for a column of numbers or dates. Default: by the method.")
    private @Nullable Integer resolution;

    @Option(
            names = "--strategy",
            paramLabel = "NAME",
            order = 10,
            description =
                    "How a substring that is not kept is guessed: overlap, independence, child or depth. Default: the one that measures best.")
    private @Nullable Strategy strategy;

    @Override
    public Result run(Context context) {
        SynopsisBuilder.Settings settings = settings();
        SmallTable table = name == null ? null : SynopsisReport.table(new TableName(name), context);
        return source.read(context, all -> measure == null ? List.of() : List.of(measure), opened -> {
            Synopsis synopsis = build(opened, settings, context);
            Result.Builder result = Result.builder();
            if (table != null) {
                SynopsisReport.store(synopsis, table);
                result.headline("Stored as " + name + ". Ask it with: adit estimate " + name + " --where COND")
                        .summary("table", requireNonNull(name));
            }
            if (export != null) {
                result.document(SynopsisReport.DOCUMENT, SynopsisFile.write(synopsis));
            } else if (table == null) {
                result.headline("Not kept; give --as NAME or --export FILE to ask it later.");
            }
            return SynopsisReport.of(synopsis, result);
        });
    }

    /** Options of one method choose it. */
    private SynopsisBuilder.Settings settings() {
        boolean prunes = pruning != null || error != null || norm != null;
        Method chosen = method != null ? method : prunes ? Method.LINEAR : strategy != null ? Method.SUBSTRING : null;
        if (chosen != null
                && ((prunes && !chosen.isHistogram())
                        || (chosen == Method.SUBSTRING ? resolution != null : strategy != null))) {
            throw Arguments.bad(
                    "--pruning, --error and --norm apply to histograms, --strategy to substrings and --resolution to all but those; leave out what does not apply to --method "
                            + chosen);
        }
        if (pruning == Pruning.LARGEST && (error != null || norm != null)) {
            throw Arguments.bad(
                    "--pruning largest looks at no error; give swap, grow or shrink with --error and --norm");
        }
        if (prunes && pruning != Pruning.LARGEST && size > 2 * Pruning.MAX_GREEDY) {
            throw Arguments.bad("greedy pruning takes a --size of at most " + 2 * Pruning.MAX_GREEDY
                    + "; lower it, or leave out --pruning, --error and --norm");
        }
        SynopsisBuilder.Settings usual = SynopsisBuilder.Settings.of(chosen, 1);
        return new SynopsisBuilder.Settings(
                chosen,
                (int) Arguments.inRange("--size", size, 1, Limits.MAX_SYNOPSIS_NUMBERS),
                resolution == null ? 0 : (int) Arguments.inRange("--resolution", resolution, 2, Scale.MAX_CELLS),
                requireNonNullElse(pruning, usual.pruning()),
                new Loss(
                        requireNonNullElse(error, usual.loss().measure()),
                        requireNonNullElse(norm, usual.loss().norm())),
                strategy);
    }

    private Synopsis build(Source.Opened opened, SynopsisBuilder.Settings settings, Context context) {
        TableInfo info = opened.data().table();
        String measured = measure == null ? null : info.column(measure).name();
        List<ColumnInfo> columns = opened.columns().stream()
                .filter(column -> source.narrowing().namesColumns() || !column.equals(measured))
                .map(info::column)
                .toList();
        if (columns.isEmpty() || columns.size() > Limits.MAX_SYNOPSIS_COLUMNS) {
            throw new AditException(
                    columns.isEmpty() ? ErrorCode.BAD_ARGUMENT : ErrorCode.LIMIT,
                    "a synopsis has from 1 to " + Limits.MAX_SYNOPSIS_COLUMNS + " columns, not " + columns.size()
                            + "; choose them with --columns");
        }
        SynopsisInput subject = new SynopsisInput(
                opened.data(),
                source.narrowing().someRows(opened.data()),
                columns,
                measured,
                context.workers(),
                context.budget(),
                context.reporter());
        if (subject.rowCount() == 0) {
            throw new AditException(
                    ErrorCode.BAD_INPUT, source.label() + " has no rows to summarise; append some first");
        }
        try (Scratch scratch = new Scratch(
                context.disk(), context.temporaryFolder(), context.budget().bytes() / 2)) {
            return new SynopsisBuilder(subject, settings, scratch::allocate)
                    .build(new Synopsis.Origin(
                            source.label(),
                            source.isFile(context)
                                    ? SynopsisSource.fingerprint(source.label(), context)
                                    : info.version(),
                            subject.rows().toString(),
                            subject.rowCount(),
                            source.isFile(context) ? source.readingOptions() : null));
        }
    }

    @Override
    public Map<String, String> documentFiles() {
        return export == null ? Map.of() : Map.of(SynopsisReport.DOCUMENT, export);
    }

    @Override
    public Effort effort() {
        return Effort.SEARCH;
    }

    @Override
    public boolean readsFile() {
        return true;
    }
}

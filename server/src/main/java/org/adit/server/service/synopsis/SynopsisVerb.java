package org.adit.server.service.synopsis;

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
import org.adit.server.mining.synopsis.wavelet.Loss;
import org.adit.server.mining.synopsis.wavelet.Pruning;
import org.adit.server.mining.synopsis.wavelet.Scale;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.source.SmallTable;
import org.adit.server.service.source.Source;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.Usage;
import org.adit.server.service.verb.Verb;
import org.adit.server.storage.Scratch;
import org.adit.server.storage.TableName;
import org.jspecify.annotations.Nullable;

public final class SynopsisVerb implements Verb<SynopsisQuery, SynopsisVerb.Built> {
    record Built(Synopsis synopsis, @Nullable String storedAs, boolean isExported) {}

    @Override
    public Usage usage() {
        return Usage.of(
                "synopsis",
                "Summarise columns in a few numbers, from which estimate answers without the table.",
                "adit synopsis examples/insurance.csv --columns age,carprice --size 200 --as drivers",
                "adit synopsis sales --columns region,product,day --measure amount --export sales.synopsis");
    }

    @Override
    public Class<SynopsisQuery> queryType() {
        return SynopsisQuery.class;
    }

    @Override
    public Built run(SynopsisQuery query, Context context) {
        SynopsisBuilder.Settings settings = settings(query);
        SmallTable table = query.name() == null ? null : SynopsisReport.table(new TableName(query.name()), context);
        return query.source()
                .read(context, all -> query.measure() == null ? List.of() : List.of(query.measure()), opened -> {
                    Synopsis synopsis = build(query, opened, settings, context);
                    if (table != null) {
                        SynopsisReport.store(synopsis, table);
                    }
                    return new Built(synopsis, query.name(), query.export() != null);
                });
    }

    @Override
    public Result report(Built built) {
        Result.Builder result = Result.builder();
        String name = built.storedAs();
        if (name != null) {
            result.headline("Stored as " + name + ". Ask it with: adit estimate " + name + " --where COND")
                    .summary("table", name);
        }
        if (built.isExported()) {
            result.document(SynopsisReport.DOCUMENT, SynopsisFile.write(built.synopsis()));
        } else if (name == null) {
            result.headline("Not kept; give --as NAME or --export FILE to ask it later.");
        }
        return SynopsisReport.of(built.synopsis(), result);
    }

    /** Options of one method choose it. */
    private SynopsisBuilder.Settings settings(SynopsisQuery query) {
        boolean prunes = query.pruning() != null || query.error() != null || query.norm() != null;
        Method chosen = query.method() != null
                ? query.method()
                : prunes ? Method.LINEAR : query.strategy() != null ? Method.SUBSTRING : null;
        if (chosen != null
                && ((prunes && !chosen.isHistogram())
                        || (chosen == Method.SUBSTRING ? query.resolution() != null : query.strategy() != null))) {
            throw Arguments.bad(
                    "--pruning, --error and --norm apply to histograms, --strategy to substrings and --resolution to all but those; leave out what does not apply to --method "
                            + chosen);
        }
        if (query.pruning() == Pruning.LARGEST && (query.error() != null || query.norm() != null)) {
            throw Arguments.bad(
                    "--pruning largest looks at no error; give swap, grow or shrink with --error and --norm");
        }
        if (prunes && query.pruning() != Pruning.LARGEST && query.size() > 2 * Pruning.MAX_GREEDY) {
            throw Arguments.bad("greedy pruning takes a --size of at most " + 2 * Pruning.MAX_GREEDY
                    + "; lower it, or leave out --pruning, --error and --norm");
        }
        SynopsisBuilder.Settings usual = SynopsisBuilder.Settings.of(chosen, 1);
        return new SynopsisBuilder.Settings(
                chosen,
                (int) Arguments.inRange("--size", query.size(), 1, Limits.MAX_SYNOPSIS_NUMBERS),
                query.resolution() == null
                        ? 0
                        : (int) Arguments.inRange("--resolution", query.resolution(), 2, Scale.MAX_CELLS),
                requireNonNullElse(query.pruning(), usual.pruning()),
                new Loss(
                        requireNonNullElse(query.error(), usual.loss().measure()),
                        requireNonNullElse(query.norm(), usual.loss().norm())),
                query.strategy());
    }

    private Synopsis build(
            SynopsisQuery query, Source.Opened opened, SynopsisBuilder.Settings settings, Context context) {
        TableInfo info = opened.data().table();
        String measured =
                query.measure() == null ? null : info.column(query.measure()).name();
        List<ColumnInfo> columns = opened.columns().stream()
                .filter(column -> query.source().subset().namesColumns() || !column.equals(measured))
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
                query.source().subset().someRows(opened.data()),
                columns,
                measured,
                context.workers(),
                context.budget(),
                context.reporter());
        if (subject.rowCount() == 0) {
            throw new AditException(
                    ErrorCode.BAD_INPUT, query.source().label() + " has no rows to summarise; append some first");
        }
        try (Scratch scratch = new Scratch(
                context.disk(), context.temporaryFolder(), context.budget().bytes() / 2)) {
            return new SynopsisBuilder(subject, settings, scratch::allocate)
                    .build(new Synopsis.Origin(
                            query.source().label(),
                            query.source().isFile(context)
                                    ? SynopsisSource.fingerprint(query.source().label(), context)
                                    : info.version(),
                            subject.rows().toString(),
                            subject.rowCount(),
                            query.source().isFile(context) ? query.source().readingOptions() : null));
        }
    }

    @Override
    public Map<String, String> documentFiles(SynopsisQuery query) {
        return query.export() == null ? Map.of() : Map.of(SynopsisReport.DOCUMENT, query.export());
    }

    @Override
    public Effort effort(SynopsisQuery query) {
        return Effort.SEARCH;
    }

    @Override
    public boolean readsFile() {
        return true;
    }
}

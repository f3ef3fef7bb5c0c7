package org.adit.server.service.source;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.adit.protocol.Spelling;
import org.adit.protocol.TableInfo;
import org.adit.protocol.primitives.Primitives;
import org.adit.server.ingest.ColumnPlan;
import org.adit.server.ingest.encode.ParsedTable;
import org.adit.server.ingest.encode.UntypedColumns;
import org.adit.server.ingest.text.BasketGuess;
import org.adit.server.service.verb.Cluster;
import org.adit.server.service.verb.Context;

/**
 * Reads a source that is not stored, here or on a cluster, and encodes only the columns that a verb needs.
 *
 * @param choice picks among the columns that the user chose, and may say how to type them
 * @param alsoNeeded picks from all names
 */
record FileOpener(
        Source source,
        List<DerivedColumn> remembered,
        BiFunction<UntypedColumns, List<String>, List<String>> choice,
        Function<List<String>, List<ColumnPlan>> alsoNeeded) {
    private record Plan(Additions additions, List<String> chosen, List<ColumnPlan> encoded) {}

    /** A file's columns with the added ones, which have their types already. */
    private record WithAdded(UntypedColumns own, List<String> columnNames) implements UntypedColumns {
        @Override
        public void preferText(String column) {
            if (own.columnNames().contains(column)) {
                own.preferText(column);
            }
        }
    }

    Source.Opened open(BasketGuess.Expectation expectation, Context context) {
        Cluster cluster = context.cluster();
        if (cluster != null) {
            Cluster.Pending pending = source.fileOptions().readOn(cluster, source.names(), expectation, context);
            Plan plan = plan(pending, context);
            Primitives data = pending.encode(plan.encoded());
            plan.additions().applyTo(data);
            return new Source.Opened(data, plan.chosen(), context.engineCache(), pending.detected());
        }
        try (ParsedTable parsed =
                source.fileOptions().read(source.names(), expectation, context, context.temporaryFolder())) {
            Plan plan = plan(parsed, context);
            ExtensibleEngine engine =
                    new ExtensibleEngine(context.resources().keep(parsed.toTemporaryTable(plan.encoded())), context);
            plan.additions().applyTo(engine);
            return new Source.Opened(engine, engine, plan.chosen(), context.engineCache(), parsed.detected());
        }
    }

    private Plan plan(UntypedColumns file, Context context) {
        Subset subset = source.subset();
        List<String> own = file.columnNames();
        Additions additions = new Additions(subset.added(), remembered, own, context);
        List<String> all = additions.names();
        List<String> chosen = choice.apply(new WithAdded(file, all), subset.columns(source.label(), all));
        Map<String, ColumnPlan> plans = new HashMap<>();
        // A condition or a formula may read any column.
        (subset.narrowsRows() || !additions.isEmpty() ? own : chosen)
                .forEach(column -> plans.put(column, ColumnPlan.alone(column)));
        for (ColumnPlan plan : alsoNeeded.apply(all)) {
            String column = TableInfo.columnName(source.label(), plan.name(), all);
            plans.put(column, plan.named(column));
        }
        additions
                .inputTypes()
                .forEach((input, type) -> Spelling.match(input, own)
                        .ifPresent(column -> plans.computeIfPresent(
                                column, (name, plan) -> plan.type() == null ? plan.ofType(type) : plan)));
        return new Plan(
                additions,
                chosen,
                own.stream()
                        .flatMap(column -> Stream.ofNullable(plans.get(column)))
                        .toList());
    }
}

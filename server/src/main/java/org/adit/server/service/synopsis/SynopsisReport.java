package org.adit.server.service.synopsis;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.adit.protocol.ColumnType;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.result.Field;
import org.adit.protocol.result.Result;
import org.adit.protocol.result.Rows;
import org.adit.server.ingest.spill.Heading;
import org.adit.server.mining.synopsis.Accuracy;
import org.adit.server.mining.synopsis.Synopsis;
import org.adit.server.mining.synopsis.SynopsisBuilder;
import org.adit.server.mining.synopsis.SynopsisFile;
import org.adit.server.mining.synopsis.substring.Catalog;
import org.adit.server.service.source.SmallTable;
import org.adit.server.service.verb.Context;
import org.adit.server.storage.TableName;

/** A synopsis and its measured error, as a result and as a stored table. */
final class SynopsisReport {
    static final String DOCUMENT = "export";
    private static final List<String> COLUMNS =
            List.of("estimator", "numbers", "mean_error", "max_error", "median_relative_error");

    private SynopsisReport() {}

    /** Fails if the name is that of another kind of table. */
    static SmallTable table(TableName name, Context context) {
        SmallTable table = new SmallTable(
                name,
                COLUMNS.stream()
                        .map(column -> new Heading(
                                column, null, column.equals(COLUMNS.getFirst()) ? ColumnType.TEXT : ColumnType.NUMBER))
                        .toList(),
                context);
        table.requireReplaceable();
        return table;
    }

    static void store(Synopsis synopsis, SmallTable table) {
        table.store(
                "estimator",
                Rows.map(synopsis.accuracy(), SynopsisReport::cells),
                change -> change.attach(SynopsisFile.write(synopsis).getBytes(UTF_8), ""));
    }

    private static List<Object> cells(Accuracy accuracy) {
        return List.of(
                accuracy.estimator(), (long) accuracy.numbers(), accuracy.mean(), accuracy.max(), accuracy.relative());
    }

    static String subjectOf(Synopsis synopsis) {
        return (synopsis.measure() == null ? "the rows" : "the sum of " + synopsis.measure()) + " of "
                + synopsis.origin().source()
                + (synopsis.origin().where().equals(Cover.ALL.toString())
                        ? ""
                        : " where " + synopsis.origin().where());
    }

    static void summarise(Synopsis synopsis, Result.Builder result) {
        result.summary("method", synopsis.method().toString())
                .summary("numbers", (long) synopsis.model().numbers())
                .summary("rows", synopsis.origin().rows())
                .summary("mean_error", synopsis.accuracy().getFirst().mean());
        if (synopsis.model() instanceof Catalog catalog) {
            result.summary("strategy", catalog.strategy().toString());
        }
    }

    static Result of(Synopsis synopsis, Result.Builder result) {
        summarise(synopsis, result);
        result.headline("A " + synopsis.method() + " synopsis of "
                        + Wording.count(synopsis.model().numbers(), "number") + " for " + subjectOf(synopsis) + " ("
                        + Wording.count(synopsis.origin().rows(), "row") + ").")
                .headline("It answers " + synopsis.scope() + ". Errors on " + SynopsisBuilder.QUERIES
                        + " sample queries:")
                .field(COLUMNS.get(0), Field.Style.TEXT)
                .field(COLUMNS.get(1), Field.Style.COUNT)
                .field(COLUMNS.get(2), "mean", Field.Style.PERCENT)
                .field(COLUMNS.get(3), "max", Field.Style.PERCENT)
                .field(COLUMNS.get(4), "relative", Field.Style.PERCENT)
                .footnote("mean, max: of the error, as a share of "
                        + (synopsis.measure() == null ? "all rows." : "the whole sum."))
                .footnote("relative: the median of the error as a share of the true answer.");
        synopsis.accuracy().forEach(accuracy -> result.row(cells(accuracy).toArray()));
        Accuracy best = Collections.min(synopsis.accuracy().subList(0, 3), Comparator.comparingDouble(Accuracy::mean));
        if (!best.equals(synopsis.accuracy().getFirst())) {
            result.footnote("The " + best.estimator()
                    + " does better here; try another --method, fewer --columns or a larger --size.");
        }
        if (synopsis.model() instanceof Catalog catalog
                && catalog.countedRows() < synopsis.origin().rows()) {
            result.footnote(
                    "The substrings were counted in a sample of " + Wording.count(catalog.countedRows(), "row") + ".");
        }
        return result.build();
    }
}

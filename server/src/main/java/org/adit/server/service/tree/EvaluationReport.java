package org.adit.server.service.tree;

import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.adit.protocol.Value;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Quoting;
import org.adit.protocol.result.Result;
import org.adit.server.mining.tree.Confusion;
import org.adit.server.mining.tree.SquaredError;
import org.adit.server.mining.tree.TreeEvaluation;
import org.adit.server.present.CellFormatter;
import org.adit.server.service.report.Report;

/** Says how well a tree does on rows that it was not grown on. */
final class EvaluationReport {
    private static final int MAX_SHOWN_CLASSES = 12;

    private EvaluationReport() {}

    static void add(Result.Builder result, String how, TreeEvaluation evaluation) {
        if (evaluation instanceof SquaredError error) {
            result.headline("Typical error " + how + ": " + CellFormatter.amount(error.rootMeanSquare()) + " over "
                            + Report.rows(error.rows())
                            + (error.explained() < 0
                                    ? ", which is worse than always saying the mean."
                                    : ", with " + TreeReport.percent(error.explained())
                                            + " of the variance explained."))
                    .summary("test_rows", error.rows())
                    .summary("test_rmse", error.rootMeanSquare())
                    .summary("test_r2", error.explained());
        } else {
            addAccuracy(result, how, (Confusion) evaluation);
        }
    }

    private static void addAccuracy(Result.Builder result, String how, Confusion confusion) {
        List<Value> classes = confusion.classes();
        result.headline("Accuracy " + how + ": " + TreeReport.percent(confusion.accuracy()) + " of "
                        + Report.rows(confusion.rows()) + ".")
                .summary("test_rows", confusion.rows())
                .summary("test_accuracy", confusion.accuracy())
                .summary(
                        "confusion",
                        TreeReport.byClass(
                                classes,
                                actual -> TreeReport.byClass(
                                        classes,
                                        predicted -> confusion.rows(classes.get(actual), classes.get(predicted)))));
        if (classes.size() > MAX_SHOWN_CLASSES) {
            result.footnote("The confusion matrix is in --format json.");
            return;
        }
        List<String> names = classes.stream()
                .map(label -> Quoting.escapeControls(Wording.shorten(label.toString())))
                .toList();
        String cell = "  %"
                + Math.max(
                        names.stream().mapToInt(String::length).max().orElseThrow(),
                        CellFormatter.amount(confusion.rows()).length())
                + "s";
        Function<Stream<String>, String> line = cells ->
                cells.map(text -> String.format(Locale.ROOT, cell, text)).collect(Collectors.joining());
        result.footnote("Confusion " + how + ", with the actual class down and the predicted one across:")
                .footnote(line.apply(Stream.concat(Stream.of(""), names.stream())));
        for (int i = 0; i < classes.size(); i++) {
            Value actual = classes.get(i);
            result.footnote(line.apply(Stream.concat(
                    Stream.of(names.get(i)),
                    classes.stream().map(predicted -> CellFormatter.amount(confusion.rows(actual, predicted))))));
        }
    }
}

package org.adit.server.service.synopsis;

import static java.util.Objects.requireNonNull;

import java.util.Locale;
import org.adit.protocol.Wording;
import org.adit.protocol.result.Field;
import org.adit.protocol.result.Result;
import org.adit.server.mining.synopsis.Synopsis;
import org.adit.server.mining.synopsis.SynopsisFile;
import org.adit.server.mining.synopsis.wavelet.WaveletModel;
import org.adit.server.service.report.Report;

/** Words estimates, one in each row. */
final class EstimateReport {
    private EstimateReport() {}

    static Result of(Estimates found) {
        Synopsis stored = found.stored();
        Result.Builder result = Result.builder().summary("stale", found.isStale());
        if (found.isExported()) {
            result.document(SynopsisReport.DOCUMENT, SynopsisFile.write(stored));
        }
        if (found.answers().isEmpty()) {
            return SynopsisReport.of(stored, result);
        }
        Synopsis finest = found.answers().getLast().stage();
        SynopsisReport.summarise(finest, result.summary("estimated", true));
        result.headline("Estimates of " + SynopsisReport.subjectOf(stored) + ", from "
                + Wording.count(finest.model().numbers(), "number") + ":");
        if (finest.equals(stored)) {
            result.footnote(String.format(
                    Locale.ROOT,
                    "On sample queries the mean error was %.2g%% of %s.",
                    100 * stored.accuracy().getFirst().mean(),
                    stored.measure() == null
                            ? "the " + Wording.count(stored.origin().rows(), "row")
                            : "the whole sum"));
        }
        found.answers().forEach(fields(found, result)::add);
        return result.build();
    }

    private static Report<Estimates.Answer> fields(Estimates found, Result.Builder result) {
        boolean countsRows = found.stored().measure() == null;
        Field.Style style = countsRows ? Field.Style.ROUNDED : Field.Style.MEASURE;
        Report<Estimates.Answer> report =
                new Report<Estimates.Answer>(result).field("query", Field.Style.TEXT, Estimates.Answer::condition);
        if (found.isProgressive()) {
            report.field("coefficients", Field.Style.COUNT, answer ->
                    (long) ((WaveletModel) answer.stage().model()).coefficients());
        }
        report.field("estimate", style, Estimates.Answer::estimate);
        if (found.answers().getFirst().exact() != null) {
            report.field(
                            "exact",
                            style,
                            answer -> countsRows
                                    ? (Object) requireNonNull(answer.exact()).longValue()
                                    : answer.exact())
                    .field("error", style, EstimateReport::errorOf);
        }
        return report;
    }

    /** A difference in the last bits is the transform's rounding, and would put the whole column in scientific notation. */
    private static double errorOf(Estimates.Answer answer) {
        double exact = requireNonNull(answer.exact());
        return Math.abs(answer.estimate() - exact) <= 1e-12 * Math.max(1, Math.abs(exact))
                ? 0
                : answer.estimate() - exact;
    }
}

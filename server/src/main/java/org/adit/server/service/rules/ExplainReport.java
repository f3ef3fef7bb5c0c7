package org.adit.server.service.rules;

import java.util.Locale;
import java.util.Optional;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.result.Field.Style;
import org.adit.protocol.result.Result;
import org.adit.server.mining.objective.IntervalEstimate;
import org.adit.server.mining.objective.Objective;
import org.adit.server.mining.rules.validation.Contrasts;
import org.adit.server.service.report.Report;
import org.jspecify.annotations.Nullable;

/** Words an explanation, with a row for the rule, for each of its parts and for each contrast. */
final class ExplainReport {
    private record Line(
            String kind,
            String condition,
            @Nullable Condition test,
            @Nullable Long rows,
            Optional<IntervalEstimate> estimate,
            @Nullable Double adds,
            Contrasts.@Nullable Contrast contrast,
            @Nullable Double pValue) {}

    private ExplainReport() {}

    static Result of(Explanation found) {
        Result.Builder result = Result.builder()
                .summary("rows", found.rows())
                .summary("cover", found.cover())
                .summary("where", found.where().toString())
                .headline(found.rule() + String.format(Locale.ROOT, " holds for %,d of ", found.cover())
                        + Wording.count(found.rows(), "row") + ".");
        Report<Line> report = fields(result, found.target());
        for (Explanation.Part part : found.parts()) {
            report.add(new Line(
                    part.isWhole() ? "rule" : "part",
                    part.text(),
                    part.test(),
                    part.rows(),
                    part.estimate(),
                    part.adds(),
                    null,
                    part.pValue()));
        }
        found.contrasts().ifPresent(contrasts -> {
            for (Contrasts.Contrast contrast : contrasts) {
                Condition test = contrast.condition();
                report.add(new Line(
                        "column", test.toString(), test, null, Optional.empty(), null, contrast, contrast.pValue()));
            }
            result.footnote(
                    contrasts.isEmpty()
                            ? "No other column differs clearly between the group and the other rows."
                            : "inside, outside: the share of the group, and of the other rows, that meets a condition.");
        });
        return result.build();
    }

    private static Report<Line> fields(Result.Builder result, @Nullable Objective target) {
        Report<Line> report = new Report<Line>(result)
                .field("kind", Style.HIDDEN, Line::kind)
                .field("condition", Style.HIDDEN, Line::condition)
                .field(
                        "label",
                        "condition",
                        Style.TEXT,
                        line -> (line.kind().equals("part") ? "without " : "") + line.condition())
                .field("test", Style.NESTED, Line::test)
                .field("cover", "rows", Style.COUNT, Line::rows);
        if (target != null) {
            Style style = target.valueStyle();
            String subject = target.valueName();
            report.field(
                            subject,
                            style,
                            line -> line.estimate().map(IntervalEstimate::value).orElse(null))
                    .interval(style, Line::estimate)
                    .field("adds", style, Line::adds);
            result.summary("target", target.label())
                    .summary("overall", target.overall())
                    .headline(Report.introduce(target, Cover.ALL))
                    .footnote("low, high: a 95% confidence interval for the " + subject + ".")
                    .footnote(
                            "adds: how much higher the group's " + subject + " is with the condition than without it.")
                    .footnote(
                            "p: the chance of so large a difference by luck, for a rule that was chosen before seeing these rows.");
        }
        return report.field(
                        "inside",
                        Style.PERCENT,
                        line -> line.contrast() == null ? null : line.contrast().inside())
                .field(
                        "outside",
                        Style.PERCENT,
                        line -> line.contrast() == null ? null : line.contrast().outside())
                .field("p_value", "p", Style.P_VALUE, Line::pValue)
                .field("section", Style.SECTION, line -> switch (line.kind()) {
                    case "rule" -> "The group";
                    case "part" -> "What each condition adds";
                    default -> "What else is typical of it";
                });
    }
}

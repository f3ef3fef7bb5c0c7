package org.adit.server.service.rules;

import java.util.Optional;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.result.Field.Style;
import org.adit.protocol.result.Result;
import org.adit.server.mining.RuleText;
import org.adit.server.mining.objective.IntervalEstimate;
import org.adit.server.mining.objective.Objective;
import org.adit.server.mining.objective.Tally;
import org.adit.server.mining.rules.validation.Contrasts;
import org.adit.server.present.CellFormatter;
import org.adit.server.service.report.Report;
import org.jspecify.annotations.Nullable;

/** Words an explanation, with a row for the rule, for each of its parts and for each contrast. */
final class ExplainReport {
    private record Line(
            String kind,
            String condition,
            @Nullable Condition test,
            @Nullable Tally rows,
            Optional<IntervalEstimate> estimate,
            @Nullable Double adds,
            Contrasts.@Nullable Contrast contrast,
            @Nullable Double pValue) {}

    private ExplainReport() {}

    static Result of(Explanation found) {
        Result.Builder result = Result.builder()
                .summary("rows", found.rows().rows())
                .summary("cover", found.cover())
                .summary("where", found.where().toString())
                .headline(found.rule() + " holds for " + CellFormatter.amount(found.cover()) + " of "
                        + Report.rows(found.rows().rows()) + ".");
        Report<Line> report = fields(result, found);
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
                        "column",
                        RuleText.of(test, found.table()),
                        test,
                        null,
                        Optional.empty(),
                        null,
                        contrast,
                        contrast.pValue()));
            }
            result.footnote(
                    contrasts.isEmpty()
                            ? "No other column differs clearly between the group and the other rows."
                            : "inside, outside: the share of the group, and of the other rows, that meets a condition.");
        });
        Report.noteObservations(found.observations(), result);
        Optional.ofNullable(found.target()).flatMap(Objective::assumption).ifPresent(result::footnote);
        return result.build();
    }

    private static Report<Line> fields(Result.Builder result, Explanation found) {
        Objective target = found.target();
        Report<Line> report = new Report<Line>(result)
                .field("kind", Style.HIDDEN, Line::kind)
                .field("condition", Style.HIDDEN, Line::condition)
                .field(
                        "label",
                        "condition",
                        Style.TEXT,
                        line -> (line.kind().equals("part") ? "without " : "") + line.condition())
                .field("test", Style.NESTED, Line::test)
                .field(
                        "cover",
                        "rows",
                        Report.countStyle(found.rows().rows()),
                        line -> line.rows() == null ? null : line.rows().rows());
        if (target != null) {
            Style style = target.valueStyle();
            String subject = target.noun();
            found.rows()
                    .counts()
                    .keySet()
                    .forEach(count -> report.field(
                            count,
                            Style.NESTED,
                            line -> line.rows() == null
                                    ? null
                                    : line.rows().counts().get(count)));
            report.field(
                            target.valueName(),
                            subject,
                            style,
                            line -> line.estimate().map(IntervalEstimate::value).orElse(null))
                    .interval(style, Line::estimate)
                    .field("adds", Report.difference("adds", style), style, Line::adds);
            result.summary("target", target.label())
                    .summary("overall", target.overall())
                    .headline(Report.introduce(
                            target,
                            found.rows(),
                            Cover.ALL.toString(),
                            found.parts().stream()
                                    .flatMap(part -> part.estimate().stream())
                                    .map(IntervalEstimate::value)
                                    .toList()))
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

package org.adit.server.service.compare;

import java.util.ArrayList;
import java.util.List;
import org.adit.protocol.Wording;
import org.adit.protocol.result.Field.Style;
import org.adit.protocol.result.Result;
import org.adit.server.mining.RuleText;
import org.adit.server.mining.compare.Effects;
import org.adit.server.mining.objective.IntervalEstimate;
import org.adit.server.present.CellFormatter;
import org.adit.server.service.report.Report;

/** Words where a treatment works. */
final class EffectReport {
    private static final int NAMED_GROUPS = 3;

    private final ComparedRows rows;
    private final Effects effects;
    private final Compared.Layout layout;
    private final FigureText text;
    private final IntervalEstimate overall;

    EffectReport(Compared.OfArms found) {
        this.rows = found.rows();
        this.effects = found.effects();
        this.layout = found.layout();
        this.text = new FigureText(rows.style());
        this.overall = effects.overall().effect().orElseThrow();
    }

    Result build() {
        Effects.Effect all = effects.overall();
        double control = all.control().orElseThrow();
        double treatment = all.treatment().orElseThrow();
        String opening = rows.title() + " is " + text.value(treatment, control) + " with the treatment and "
                + text.value(control, treatment) + " without: an effect of " + text.signed(overall.value())
                + " (95% interval " + text.signed(overall.low()).replace(" points", "") + " to "
                + text.signed(overall.high()).replace(" points", "") + ")"
                + (overall.low() <= 0 && overall.high() >= 0 ? ", which chance could explain." : ".")
                + ExtremeRow.sentence(rows, overall.value());
        Result.Builder result = Result.builder()
                .summary("question", "effect")
                .summary("target", rows.label())
                .summary("control", control)
                .summary("treatment", treatment)
                .summary("effect", overall.value())
                .summary("ci_low", overall.low())
                .summary("ci_high", overall.high())
                .summary("p_value", all.pValue())
                .summary("control_rows", all.controlRows())
                .summary("treatment_rows", all.treatmentRows())
                .headline(layout.isSearch() ? opening + " " + groups() : opening);
        effects.elsewhere().ifPresent(rest -> result.summary("effect_elsewhere", rest.value()));
        effects.findings().forEach(fields(result)::add);
        if (!effects.findings().isEmpty()) {
            result.footnote(
                    layout.isSearch()
                            ? "p: at most the chance that a group's effect differs so clearly from the others' by luck, allowing for the whole search."
                            : "p: the chance that a group's effect differs so much from the others' by luck, if it was chosen beforehand.");
        }
        if (layout.isSearch() && layout.holdout() == 0 && !effects.findings().isEmpty()) {
            result.footnote("A group is found partly for its luck. --holdout gives effects that are free of it.");
        }
        rows.addNotes(result);
        layout.addNotes(effects.unconfirmed(), result);
        return result.build();
    }

    private String groups() {
        if (effects.findings().isEmpty()) {
            return "No group's effect differs from the others' beyond chance.";
        }
        List<String> parts = new ArrayList<>(effects.findings().stream()
                .limit(NAMED_GROUPS)
                .map(finding -> text.signed(finding.effect().orElseThrow().value()) + " where "
                        + RuleText.of(finding.rule(), rows.table()))
                .toList());
        int more = effects.findings().size() - parts.size();
        if (more > 0) {
            parts.add("unusual in " + Wording.count(more, "more group"));
        }
        effects.elsewhere().ifPresent(rest -> parts.add(text.signed(rest.value()) + " in the other rows"));
        String last = parts.removeLast();
        return "The effect is " + (parts.isEmpty() ? "" : String.join(", ", parts) + ", and ") + last + "."
                + inProportion();
    }

    private String inProportion() {
        double control = effects.overall().control().orElseThrow();
        return effects.isProportional() && control > 0
                ? " In proportion it is about the same in these groups as overall, " + (overall.value() < 0 ? "-" : "+")
                        + CellFormatter.percent(Math.abs(overall.value()) / control) + "."
                : "";
    }

    private Report<Effects.Effect> fields(Result.Builder result) {
        Style style = rows.style();
        Style counted = Report.countStyle(effects.overall().controlRows());
        Report<Effects.Effect> report = new Report<Effects.Effect>(result)
                .field(
                        "rule",
                        layout.isSearch() ? Style.TEXT : Style.HIDDEN,
                        finding -> RuleText.of(finding.rule(), rows.table()));
        if (!layout.isSearch()) {
            report.field("label", "rule", Style.TEXT, finding -> layout.labelOf(finding.rule(), rows.table()));
        }
        report.field("conditions", Style.NESTED, finding -> RuleText.inTableOrder(finding.rule(), rows.table()))
                .field("control_rows", "control rows", layout.details().style(counted), Effects.Effect::controlRows)
                .field("treatment_rows", "treated rows", layout.details().style(counted), Effects.Effect::treatmentRows)
                .field(
                        "share",
                        Style.PERCENT,
                        finding -> (finding.controlRows().doubleValue()
                                        + finding.treatmentRows().doubleValue())
                                / (effects.overall().controlRows().doubleValue()
                                        + effects.overall().treatmentRows().doubleValue()))
                .field("control", style, finding -> FigureText.cell(finding.control()))
                .field("treatment", "treated", style, finding -> FigureText.cell(finding.treatment()))
                .field(
                        "effect",
                        style == Style.PERCENT ? "points" : "effect",
                        style,
                        finding -> finding.effect().map(IntervalEstimate::value).orElse(null))
                .interval(style, Effects.Effect::effect)
                .field("p_value", "p", Style.P_VALUE, Effects.Effect::pValue);
        if (layout.holdout() > 0) {
            report.field(
                            "holdout_effect",
                            Report.difference("held out", style),
                            style,
                            finding -> finding.heldOut()
                                    .map(IntervalEstimate::value)
                                    .orElse(null))
                    .field(
                            "holdout_ci_low",
                            Style.HIDDEN,
                            finding ->
                                    finding.heldOut().map(IntervalEstimate::low).orElse(null))
                    .field(
                            "holdout_ci_high",
                            Style.HIDDEN,
                            finding -> finding.heldOut()
                                    .map(IntervalEstimate::high)
                                    .orElse(null))
                    .field(
                            "holdout_p",
                            "its p",
                            layout.details().style(Style.P_VALUE),
                            finding -> FigureText.cell(finding.holdoutP()));
        }
        return report;
    }
}

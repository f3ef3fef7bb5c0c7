package org.adit.server.service.compare;

import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.result.Field.Style;
import org.adit.protocol.result.Result;
import org.adit.server.mining.RuleText;
import org.adit.server.mining.compare.Changes;
import org.adit.server.mining.compare.TwoSides;
import org.adit.server.service.report.Report;

/** Lays out why a figure changed. */
final class ChangeReport {
    private final ComparedRows rows;
    private final Changes changes;
    private final Compared.Layout layout;
    private final FigureText text;
    private final boolean hasContributions;

    ChangeReport(Compared.OfPeriods found) {
        this.rows = found.rows();
        this.changes = found.changes();
        this.layout = found.layout();
        this.text = new FigureText(rows.style());
        this.hasContributions = rows.sides().objective().averagesOverParts();
    }

    Result build() {
        TwoSides sides = rows.sides();
        Result.Builder result = Result.builder()
                .summary("question", "change")
                .summary("target", rows.label())
                .summary("before", changes.before())
                .summary("after", changes.after())
                .summary("change", changes.change());
        if (hasContributions) {
            result.summary("unexplained", changes.unexplained());
        }
        changes.rest().span().since().ifPresent(start -> result.summary("since", start.value()));
        changes.rest().span().until().ifPresent(end -> result.summary("until", end.value()));
        result.summary("p_value", changes.pValue())
                .summary("rows_before", sides.metric().rowsIn(sides.first()))
                .summary("rows_after", sides.metric().rowsIn(sides.second()))
                .headline(new ChangeSentences(rows, changes, layout).headline());
        changes.findings().forEach(fields(result)::add);
        explainFields(result);
        rows.addNotes(result);
        layout.addNotes(changes.unconfirmed(), result);
        return result.build();
    }

    private Report<Changes.Change> fields(Result.Builder result) {
        Style style = rows.style();
        Style counted =
                layout.details().style(Report.countStyle(rows.sides().metric().rowsIn(Cover.ALL)));
        boolean hasStart = changes.findings().stream()
                .anyMatch(finding -> finding.span().since().isPresent());
        boolean hasEnd = changes.findings().stream()
                .anyMatch(finding -> finding.span().until().isPresent());
        Report<Changes.Change> report = new Report<Changes.Change>(result)
                .field(
                        "rule",
                        layout.isSearch() ? Style.TEXT : Style.HIDDEN,
                        finding -> RuleText.of(finding.rule(), rows.table()));
        if (!layout.isSearch()) {
            report.field("label", "rule", Style.TEXT, finding -> layout.labelOf(finding.rule(), rows.table()));
        }
        report.field("conditions", Style.NESTED, finding -> RuleText.inTableOrder(finding.rule(), rows.table()))
                .field("kind", Style.TEXT, finding -> finding.kind().toString())
                .field("before", style, finding -> FigureText.cell(finding.before()))
                .field("after", style, finding -> FigureText.cell(finding.after()))
                .field("share_before", "share", Style.PERCENT, Changes.Change::shareBefore)
                .field("share_after", "now", Style.PERCENT, Changes.Change::shareAfter)
                .field("rows_before", "rows", counted, Changes.Change::rowsBefore)
                .field("rows_after", "now", counted, Changes.Change::rowsAfter)
                .field(
                        "contribution",
                        style == Style.PERCENT ? "points" : "adds",
                        hasContributions ? style : Style.HIDDEN,
                        finding -> FigureText.cell(finding.contribution()))
                .field(
                        "since",
                        hasStart ? Style.VALUE : Style.HIDDEN,
                        finding -> finding.span().since().map(Condition::value).orElse(null))
                .field(
                        "until",
                        hasEnd ? Style.VALUE : Style.HIDDEN,
                        finding -> finding.span().until().map(Condition::value).orElse(null))
                .field("p_value", "p", Style.P_VALUE, Changes.Change::pValue);
        return layout.holdout() > 0
                ? report.field(
                        "holdout_p",
                        "held out p",
                        layout.details().style(Style.P_VALUE),
                        finding -> FigureText.cell(finding.holdoutP()))
                : report;
    }

    private void explainFields(Result.Builder result) {
        if (changes.findings().isEmpty()) {
            return;
        }
        result.footnote("kind: rate if the group itself behaves differently, and "
                        + (rows.sides().isTotal() ? "volume if its number of rows moved." : "mix if its share moved."))
                .footnote("share, now: its share of " + rows.sides().objective().baseName() + ", before and after.");
        if (hasContributions) {
            result.footnote((rows.style() == Style.PERCENT ? "points" : "adds") + ": what it adds to the change."
                    + (layout.isSearch() ? " " + text.signed(changes.unexplained()) + " remain unexplained." : ""));
        }
        if (hasContributions && changes.findings().stream().anyMatch(Changes.Change::overlaps)) {
            result.footnote("Rows in two findings of one kind count for the first.");
        }
        result.footnote(
                layout.isSearch()
                        ? "p: at most the chance of so clear a group in pure noise, allowing for the whole search."
                        : "p: the chance of so large a difference from the other rows, for a group that was chosen beforehand.");
    }
}

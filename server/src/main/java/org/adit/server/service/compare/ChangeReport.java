package org.adit.server.service.compare;

import java.util.Comparator;
import java.util.List;
import java.util.StringJoiner;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.result.Field.Style;
import org.adit.protocol.result.Result;
import org.adit.server.mining.RuleText;
import org.adit.server.mining.compare.Changes;
import org.adit.server.mining.compare.TwoSides;
import org.adit.server.present.CellFormatter;
import org.adit.server.service.report.Report;

/** Words why a figure changed. */
final class ChangeReport {
    /** More causes are only counted in the opening sentences. */
    private static final int NAMED_CAUSES = 3;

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
        result.summary("p_value", changes.pValue())
                .summary("rows_before", sides.metric().rowsIn(sides.first()))
                .summary("rows_after", sides.metric().rowsIn(sides.second()))
                .headline(layout.isSearch() ? opening() + " " + causes() : opening());
        changes.findings().forEach(fields(result)::add);
        explainFields(result);
        rows.addNotes(result);
        layout.addNotes(changes.unconfirmed(), result);
        return result.build();
    }

    private String opening() {
        double change = changes.change();
        if (change == 0) {
            return rows.title() + " stayed at " + text.value(changes.after(), changes.before()) + ".";
        }
        String relative =
                rows.style() != Style.PERCENT && changes.before() > 0 && changes.after() >= 0 && hasContributions
                        ? " (" + CellFormatter.percent(Math.abs(change) / changes.before()) + ")"
                        : "";
        return rows.title() + (change < 0 ? " fell " : " rose ") + text.fromTo(changes.before(), changes.after())
                + ", by " + text.size(change) + relative
                + (changes.pValue() > layout.alpha() && (changes.findings().isEmpty() || !layout.isSearch())
                        ? ", which chance could explain."
                        : ".");
    }

    private String causes() {
        List<Changes.Change> findings = changes.findings();
        if (findings.isEmpty()) {
            return rows.columns().attributes().isEmpty()
                    ? "There is no column to explain it by."
                    : changes.pValue() > layout.alpha()
                            ? "No group changed beyond chance either."
                            : "No group stands out from the others, so the change is about the same everywhere.";
        }
        List<Changes.Change> largest = findings.stream()
                .sorted(Comparator.comparingDouble(
                        finding -> -Math.abs(finding.contribution().orElse(0))))
                .toList();
        StringJoiner sentences = new StringJoiner(" ");
        largest.stream().limit(NAMED_CAUSES).forEach(finding -> sentences.add(cause(finding) + "."));
        List<Changes.Change> others = largest.stream().skip(NAMED_CAUSES).toList();
        if (!others.isEmpty()) {
            sentences.add((others.size() == 1 ? "One more group " : others.size() + " more groups ")
                    + (hasContributions
                            ? (others.size() == 1 ? "contributes " : "contribute ")
                                    + text.signed(others.stream()
                                            .mapToDouble(finding ->
                                                    finding.contribution().orElse(0))
                                            .sum())
                                    + "."
                            : "changed too."));
        }
        if (hasContributions
                && changes.restPValue() <= layout.alpha()
                && Math.abs(changes.unexplained()) > 0.1 * Math.abs(changes.change())) {
            sentences.add("The remaining " + text.signed(changes.unexplained()) + " are spread over the other rows.");
        }
        return sentences.toString();
    }

    private String cause(Changes.Change finding) {
        String since = finding.since()
                .map(start -> " starting at " + (start.value() instanceof Value.Numeric ? start.column() + " " : "")
                        + start.value())
                .orElse("");
        String what =
                whatChanged(finding, RuleText.of(finding.rule(), rows.table())) + (since.isEmpty() ? "" : "," + since);
        if (finding.contribution().isEmpty()) {
            return what;
        }
        double contribution = finding.contribution().getAsDouble();
        String direction = changes.change() < 0 ? "fall" : "rise";
        if (contribution * changes.change() > 0 && Math.abs(contribution) <= Math.abs(changes.change())) {
            return what + ", which explains " + text.size(contribution) + " of the " + direction;
        }
        return what + ", which alone would " + (contribution < 0 ? "lower" : "raise") + " it by "
                + text.size(contribution);
    }

    private String whatChanged(Changes.Change finding, String rule) {
        boolean grew = finding.kind() == Changes.Kind.VOLUME
                ? finding.rowsAfter().doubleValue() > finding.rowsBefore().doubleValue()
                : finding.shareAfter() > finding.shareBefore();
        if (finding.shareBefore() == 0 || finding.shareAfter() == 0) {
            return "Rows with " + rule + (grew ? " are new" : " are gone");
        }
        double before = finding.before().orElse(0);
        double after = finding.after().orElse(0);
        return switch (finding.kind()) {
            case RATE ->
                "Where " + rule + ", it " + (after < before ? "fell " : "rose ") + text.fromTo(before, after)
                        + (rows.sides().isTotal() && !finding.rowsBefore().equals(finding.rowsAfter())
                                ? " with " + (finding.contribution().orElse(0) < 0 ? "less" : "more") + " in each row"
                                : "");
            case MIX ->
                "The share of " + rule + ", where it is " + (before < changes.before() ? "low" : "high") + ", "
                        + (grew ? "grew " : "shrank ")
                        + new FigureText(Style.PERCENT).fromTo(finding.shareBefore(), finding.shareAfter());
            case VOLUME ->
                "The number of rows with " + rule + (grew ? " grew" : " fell") + " from "
                        + CellFormatter.amount(finding.rowsBefore()) + " to "
                        + CellFormatter.amount(finding.rowsAfter());
        };
    }

    private Report<Changes.Change> fields(Result.Builder result) {
        Style style = rows.style();
        Style counted =
                layout.details().style(Report.countStyle(rows.sides().metric().rowsIn(Cover.ALL)));
        boolean hasStart =
                changes.findings().stream().anyMatch(finding -> finding.since().isPresent());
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
                        finding -> finding.since().map(Condition::value).orElse(null))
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
        result.footnote(
                layout.isSearch()
                        ? "p: at most the chance of so clear a group in pure noise, allowing for the whole search."
                        : "p: the chance of so large a difference from the other rows, for a group that was chosen beforehand.");
    }
}

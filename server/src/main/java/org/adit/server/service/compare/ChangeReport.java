package org.adit.server.service.compare;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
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

    /** The sentences give what is unexplained if it is this share of the change and no chance, or else if it is this larger share. */
    private static final double SLIGHT_REST = 0.1;

    private static final double LARGE_REST = 0.25;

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
        changes.restSince().ifPresent(start -> result.summary("since", start.value()));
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
                + (isBeyondChance() ? "." : ", which chance could explain.");
    }

    private boolean isBeyondChance() {
        return changes.pValue() <= layout.alpha();
    }

    private String causes() {
        List<Changes.Change> findings = changes.findings();
        if (findings.isEmpty()) {
            return withoutCauses();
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
        double rest = hasContributions ? Math.abs(changes.unexplained() / changes.change()) : 0;
        if (changes.restPValue() <= layout.alpha() && rest > SLIGHT_REST) {
            sentences.add("The rest, " + text.signed(changes.unexplained()) + ", is spread over the other rows"
                    + starting(changes.restSince()) + ".");
        } else if (isBeyondChance() && rest > LARGE_REST && !explainsAll()) {
            sentences.add("The rest, " + text.signed(changes.unexplained()) + ", has no clear cause.");
        }
        return sentences.toString();
    }

    /** Whether one cause has all of the change, and the other rows only noise. */
    private boolean explainsAll() {
        return changes.findings().size() == 1
                && isBeyondChance()
                && changes.unexplained() * changes.change() <= 0
                && changes.restPValue() > layout.alpha();
    }

    private String withoutCauses() {
        if (rows.columns().searched().attributes().isEmpty()) {
            return "There is no column to explain it by.";
        }
        if (changes.unconfirmed() > 0) {
            return "No group that the search found was confirmed on the held-out rows.";
        }
        return isBeyondChance()
                ? "No group stands out beyond chance, so the change looks about the same everywhere"
                        + starting(changes.restSince()) + "."
                : "No group changed beyond chance either.";
    }

    private static String starting(Optional<Condition> since) {
        return since.map(start -> ", starting at "
                        + (start.value() instanceof Value.Numeric ? start.column() + " " : "") + start.value())
                .orElse("");
    }

    private String cause(Changes.Change finding) {
        String what = whatChanged(finding, RuleText.of(finding.rule(), rows.table())) + starting(finding.since());
        if (finding.contribution().isEmpty()) {
            return what;
        }
        double contribution = finding.contribution().getAsDouble();
        String direction = changes.change() < 0 ? "fall" : "rise";
        double part = isBeyondChance() ? contribution / changes.change() : 0;
        if (part > 0 && part <= 1 && !explainsAll()) {
            return what + ", which explains " + text.size(contribution) + " of the " + direction;
        }
        if (explainsAll()) {
            return what + ", which explains the whole " + direction + " (" + text.signed(contribution) + ")";
        }
        return what + ", which alone would " + (contribution < 0 ? "lower" : "raise") + " it by "
                + text.size(contribution);
    }

    private String whatChanged(Changes.Change finding, String rule) {
        boolean grew = finding.kind() == Changes.Kind.VOLUME
                ? finding.rowsAfter().doubleValue() > finding.rowsBefore().doubleValue()
                : finding.shareAfter() > finding.shareBefore();
        if (finding.shareBefore() == 0 || finding.shareAfter() == 0) {
            return "Rows where " + rule + (grew ? " are new (" : " are gone (")
                    + CellFormatter.percent(Math.max(finding.shareBefore(), finding.shareAfter())) + " of "
                    + rows.sides().objective().baseName() + ")";
        }
        double before = finding.before().orElse(0);
        return switch (finding.kind()) {
            case RATE -> "Where " + rule + ", " + howItChanged(finding);
            case MIX ->
                "The share of " + rule + ", where it is " + (before < changes.before() ? "low" : "high") + ", "
                        + (grew ? "grew " : "shrank ")
                        + new FigureText(Style.PERCENT).fromTo(finding.shareBefore(), finding.shareAfter());
            case VOLUME ->
                "The number of rows where " + rule + (grew ? " grew" : " fell") + " from "
                        + CellFormatter.amount(finding.rowsBefore()) + " to "
                        + CellFormatter.amount(finding.rowsAfter());
        };
    }

    /** A total may rise while its rows shrink, so it is told by their mean unless their number is the same. */
    private String howItChanged(Changes.Change finding) {
        boolean byMean = rows.sides().isTotal() && !finding.rowsBefore().equals(finding.rowsAfter());
        double before =
                finding.before().orElse(0) / (byMean ? finding.rowsBefore().doubleValue() : 1);
        double after = finding.after().orElse(0) / (byMean ? finding.rowsAfter().doubleValue() : 1);
        String moved =
                (byMean ? "the mean " : "it ") + (after < before ? "fell " : "rose ") + text.fromTo(before, after);
        double contribution = finding.contribution().orElse(0);
        return contribution * (after - before) < 0
                ? moved + ", but " + (contribution < 0 ? "fell" : "rose") + " once the other causes are taken out"
                : moved;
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

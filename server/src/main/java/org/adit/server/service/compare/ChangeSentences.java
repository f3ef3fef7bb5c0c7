package org.adit.server.service.compare;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.StringJoiner;
import org.adit.protocol.Value;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.result.Field.Style;
import org.adit.server.mining.RuleText;
import org.adit.server.mining.compare.Changes;
import org.adit.server.mining.compare.Span;
import org.adit.server.mining.compare.TwoSides;
import org.adit.server.present.CellFormatter;

/** Words why a figure changed, in sentences that can be sent on. */
final class ChangeSentences {
    /** More causes are only counted in the opening sentences. */
    private static final int NAMED_CAUSES = 3;

    /** The sentences give what is unexplained if it is this share of the change and no chance, or else if it is this larger share. */
    private static final double SLIGHT_REST = 0.1;

    private static final double LARGE_REST = 0.25;

    /** With fewer rows than this, finding nothing says nothing. */
    private static final int FEW_ROWS = 30;

    private final ComparedRows rows;
    private final Changes changes;
    private final Compared.Layout layout;
    private final FigureText text;
    private final boolean hasContributions;

    ChangeSentences(ComparedRows rows, Changes changes, Compared.Layout layout) {
        this.rows = rows;
        this.changes = changes;
        this.layout = layout;
        this.text = new FigureText(rows.style());
        this.hasContributions = rows.sides().objective().averagesOverParts();
    }

    String headline() {
        return opening() + ExtremeRow.sentence(rows, changes.change()) + (layout.isSearch() ? " " + causes() : "");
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

    /** A change that is lost in the noise of all rows is still real if tested causes make it up. */
    private boolean isBeyondChance() {
        return changes.pValue() <= layout.alpha()
                || (layout.isSearch()
                        && hasContributions
                        && Math.abs(changes.unexplained()) < LARGE_REST * Math.abs(changes.change())
                        && changes.findings().stream()
                                .allMatch(finding -> finding.contribution().orElse(0) * changes.change() > 0));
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
        if (changes.unshown() > 0) {
            sentences.add(Wording.count(changes.unshown(), "more finding") + (changes.unshown() == 1 ? " is" : " are")
                    + " left out by --top.");
        } else if ((changes.rest().pValue() <= layout.alpha() || haveRowsMoved()) && rest > SLIGHT_REST) {
            sentences.add("The rest, " + text.signed(changes.unexplained()) + ", is spread over " + restRows() + ".");
        } else if (isBeyondChance() && rest > LARGE_REST && !explainsAll()) {
            sentences.add("The rest, " + text.signed(changes.unexplained()) + ", has no clear cause.");
        }
        return sentences.toString();
    }

    /** Whether the other rows gained what the findings of volume lost, or lost what they gained. */
    private boolean haveRowsMoved() {
        double ofFindings = changes.findings().stream()
                .filter(finding -> finding.kind() == Changes.Kind.VOLUME)
                .mapToDouble(finding ->
                        finding.rowsAfter().doubleValue() - finding.rowsBefore().doubleValue())
                .sum();
        return changes.rest()
                .growth()
                .filter(growth -> ofFindings
                                * (growth.after().doubleValue()
                                        - growth.before().doubleValue())
                        < 0)
                .isPresent();
    }

    private String restRows() {
        Optional<Changes.Growth> growth = changes.rest().growth();
        boolean hasVolume = changes.findings().stream().anyMatch(finding -> finding.kind() == Changes.Kind.VOLUME);
        if (growth.isPresent() && hasVolume) {
            return "the other rows, whose number "
                    + moved(growth.get().before(), growth.get().after());
        }
        if (growth.isPresent()) {
            return "all rows, whose number "
                    + moved(growth.get().before(), growth.get().after());
        }
        boolean hasRate = changes.findings().stream().anyMatch(finding -> finding.kind() == Changes.Kind.RATE);
        return (hasRate ? "the other rows" : "all rows") + during(changes.rest().span());
    }

    private static String moved(Number before, Number after) {
        return (after.doubleValue() > before.doubleValue() ? "grew" : "fell") + " from " + CellFormatter.amount(before)
                + " to " + CellFormatter.amount(after);
    }

    /** Whether one cause has all of the change, and the other rows only noise. */
    private boolean explainsAll() {
        return changes.findings().size() == 1
                && isBeyondChance()
                && changes.unexplained() * changes.change() <= 0
                && !haveRowsMoved()
                && changes.rest().pValue() > layout.alpha();
    }

    private String withoutCauses() {
        if (rows.columns().searched().attributes().isEmpty()) {
            return "There is no column to explain it by.";
        }
        if (changes.unconfirmed() > 0) {
            return "No group that the search found was confirmed on the held-out rows.";
        }
        if (rows.observations().table().count(List.of(rows.sides().metric().rowsOf(Cover.ALL)))[0] < FEW_ROWS
                && rows.sides().metric().observationsIn(Cover.ALL) < FEW_ROWS) {
            return "No group stands out beyond chance, but so few rows can show only a very clear cause.";
        }
        if (!isBeyondChance()) {
            Span span = changes.rest().span();
            return span.isWhole()
                    ? "No group changed beyond chance either."
                    : "No group stands out beyond chance, but the rows as a whole were unusual " + when(span) + ".";
        }
        String spread = spread(changes.rest().span());
        return changes.rest()
                .growth()
                .filter(growth -> !rows.countsRows())
                .map(growth -> byNumberAndMean(growth) + " " + spread)
                .orElse(spread);
    }

    private String spread(Span span) {
        if (changes.rest().isEven()) {
            return "No group stands out beyond chance, and the change looks about the same everywhere" + during(span)
                    + ".";
        }
        return (span.isWhole() ? "" : "The rows as a whole were unusual " + when(span) + ". ")
                + "No group stands out beyond chance, but that does not show that all changed alike.";
    }

    private String byNumberAndMean(Changes.Growth growth) {
        return "The number of rows " + moved(growth.before(), growth.after()) + ", which contributes "
                + text.signed(growth.contribution()) + ", and their mean went "
                + text.fromTo(
                        changes.before() / growth.before().doubleValue(),
                        changes.after() / growth.after().doubleValue())
                + ", which contributes " + text.signed(changes.change() - growth.contribution()) + ".";
    }

    private static String during(Span span) {
        if (span.until().isPresent()) {
            return ", all of it " + when(span);
        }
        return span.since().map(start -> ", starting at " + time(start)).orElse("");
    }

    private static String when(Span span) {
        Optional<String> since = span.since().map(ChangeSentences::time);
        Optional<String> until = span.until().map(ChangeSentences::time);
        if (since.isEmpty() || until.isEmpty()) {
            return since.map(start -> "from " + start + " on").orElseGet(() -> "up to " + until.orElseThrow());
        }
        if (since.equals(until)) {
            return (span.since().orElseThrow().value() instanceof Value.Date ? "on " : "at ") + since.get();
        }
        return "between " + since.get() + " and " + until.get();
    }

    private static String time(Condition bound) {
        return (bound.value() instanceof Value.Numeric ? bound.column() + " " : "") + bound.value();
    }

    private String cause(Changes.Change finding) {
        String what = whatChanged(finding, RuleText.of(finding.rule(), rows.table())) + during(finding.span());
        if (finding.contribution().isEmpty()) {
            return what;
        }
        double contribution = finding.contribution().getAsDouble();
        String direction = changes.change() < 0 ? "fall" : "rise";
        double part = isBeyondChance() ? contribution / changes.change() : 0;
        if (part > 0 && part <= 1 && !explainsAll()) {
            return what + ", which explains " + (finding.overlaps() ? "a further " : "") + text.size(contribution)
                    + " of the " + direction;
        }
        if (explainsAll() || (part > 1 && part <= 1 + SLIGHT_REST && isOnlyLarge(finding))) {
            return what + ", which explains the whole " + direction + " (" + text.signed(contribution) + ")";
        }
        String verb = contribution < 0 ? "lower" : "raise";
        return what + (finding.overlaps() ? ", and its rows in no other finding would " : ", which alone would ") + verb
                + " it by " + text.size(contribution);
    }

    private boolean isOnlyLarge(Changes.Change finding) {
        return changes.findings().stream()
                .allMatch(other -> other.equals(finding)
                        || Math.abs(other.contribution().orElse(0)) < SLIGHT_REST * Math.abs(changes.change()));
    }

    private String whatChanged(Changes.Change finding, String rule) {
        boolean grew = finding.shareAfter() > finding.shareBefore();
        if (finding.shareBefore() == 0 || finding.shareAfter() == 0) {
            OptionalDouble level = grew ? finding.after() : finding.before();
            return onOneSide(finding, rule, grew) + " ("
                    + CellFormatter.percent(Math.max(finding.shareBefore(), finding.shareAfter())) + " of "
                    + rows.sides().objective().baseName()
                    + (rows.sides().isTotal() || level.isEmpty()
                            ? ""
                            : ", at " + text.value(level.getAsDouble(), level.getAsDouble()))
                    + ")";
        }
        return switch (finding.kind()) {
            case RATE -> "Where " + rule + ", " + howItChanged(finding);
            case MIX ->
                "The share of " + rule + ", where it is " + level(finding) + ", "
                        + (grew ? "grew " : "shrank ")
                        + new FigureText(Style.PERCENT).fromTo(finding.shareBefore(), finding.shareAfter());
            case VOLUME -> "The number of rows where " + rule + " " + moved(finding.rowsBefore(), finding.rowsAfter());
        };
    }

    /** The rows beyond a cut on a number need not have come or gone, as they may just have crossed it. */
    private String onOneSide(Changes.Change finding, String rule, boolean isLater) {
        if (rows.hasRows(finding.rule(), isLater ? TwoSides.FIRST : TwoSides.SECOND)) {
            return "Rows where " + rule + (isLater ? " have begun to count for it" : " no longer have a value for it");
        }
        if (finding.cutsNumbers()) {
            return "The condition " + rule + " held only in the " + (isLater ? "later" : "earlier") + " period";
        }
        return "Rows where " + rule + (isLater ? " are new" : " are gone");
    }

    /** If most shares moved, the few rows that a contribution is reckoned against may be far from the average. */
    private String level(Changes.Change finding) {
        boolean isLow = finding.before().orElse(0) < changes.before();
        double gap = finding.contribution().orElse(0) * (finding.shareAfter() - finding.shareBefore());
        if (gap != 0 && (gap < 0) != isLow) {
            return (gap < 0 ? "lower" : "higher") + " than in the rows of no finding";
        }
        return isLow ? "low" : "high";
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
}

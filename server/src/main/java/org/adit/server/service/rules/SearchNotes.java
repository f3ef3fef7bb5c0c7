package org.adit.server.service.rules;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleFunction;
import org.adit.protocol.Wording;
import org.adit.protocol.result.Field;
import org.adit.protocol.result.Result;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.objective.IntervalEstimate;
import org.adit.server.mining.objective.Objective;
import org.adit.server.mining.rules.SearchSettings;
import org.adit.server.mining.rules.search.ExhaustiveSearch;
import org.adit.server.mining.rules.validation.Checks;
import org.adit.server.mining.rules.validation.ObjectiveFindings;

/** Says what a search did and left out, below its rules and in its summary. */
record SearchNotes(
        List<ObjectiveFindings> answers, SearchSettings settings, Checks checks, RulesFindings.Effort effort) {
    /** The error of a sample is given for a group with at least this share of the rows. */
    private static final double SMALL_GROUP = 0.01;

    void addTo(Result.Builder result) {
        List<String> identifiers = effort.columns().identifiers();
        result.summary("hypotheses", effort.hypotheses()).summary("stopped_early", effort.stoppedEarly());
        boolean anyRule = answers.stream().anyMatch(answer -> !answer.entries().isEmpty());
        String tried = Wording.count(effort.hypotheses(), "rule");
        if (!checks.raw()) {
            result.summary("alpha", checks.alpha()).summary("identifiers", identifiers);
            if (!anyRule) {
                result.footnote("Tried " + tried + ". To see the best of them anyway, give --raw.");
            }
        } else if (anyRule) {
            result.footnote(
                    "These are the best of " + tried + " tried. Groups may overlap, and small ones may be chance.");
        }
        List<String> barren = answers.stream()
                .filter(answer -> anyRule && answer.entries().isEmpty())
                .map(answer -> answer.objective().label())
                .toList();
        if (!barren.isEmpty()) {
            result.footnote("Found no group for: " + Wording.list(barren, barren.size()) + ".");
        }
        effort.columns().addNotes(result);
        effort.targetNotes().forEach(result::footnote);
        if (effort.stoppedEarly()) {
            result.footnote("The search stopped early at its time limit.");
        } else if (checks.raw() && settings.method().strategy() == SearchSettings.Strategy.EXHAUSTIVE) {
            noteSpace(result, effort.columns().attributes());
        }
        noteChecks(result);
        if (checks.sample() < 1) {
            noteSample(result);
        }
    }

    private void noteSpace(Result.Builder result, List<Attribute> attributes) {
        double space = Math.min(Double.MAX_VALUE, ExhaustiveSearch.space(attributes, settings) * checks.searches());
        double tried = Math.min(1, effort.hypotheses() / Math.max(1, space));
        result.summary("space", space)
                .summary("pruned", 1 - tried)
                .footnote("That is " + rounded(100 * tried) + "% of all " + rounded(space)
                        + " rules; the others are too small or could not be better.");
    }

    private void noteChecks(Result.Builder result) {
        if (checks.holdout() > 0) {
            result.summary("holdout", checks.holdout())
                    .footnote("held out: the same in the " + rounded(100 * checks.holdout())
                            + "% of the rows that the search never saw.");
        }
        if (checks.permutations() > 0) {
            long made = answers.stream()
                    .mapToLong(ObjectiveFindings::permutations)
                    .min()
                    .orElseThrow();
            result.summary("permutations", made);
            if (made < checks.permutations()) {
                result.footnote(
                        "There was time for only " + made + " of the " + checks.permutations() + " permutations.");
            }
        }
        for (ObjectiveFindings answer : answers) {
            Double threshold = answer.threshold();
            if (threshold != null) {
                result.summary(
                                answers.size() > 1
                                        ? "threshold " + answer.objective().label()
                                        : "threshold",
                                threshold)
                        .footnote("On " + Wording.count(answer.permutations(), "shuffled target")
                                + (answers.size() > 1
                                        ? " like " + answer.objective().label()
                                        : "") + ", " + rounded(100 * checks.alpha()) + "% of the searches reached a "
                                + settings.quality().name() + " of " + rounded(threshold) + ".");
            }
        }
        long unconfirmed =
                answers.stream().mapToLong(ObjectiveFindings::unconfirmed).sum();
        if (unconfirmed > 0) {
            result.summary("unconfirmed", unconfirmed)
                    .footnote("Dropped " + Wording.count(unconfirmed, "rule") + " that this did not confirm.");
        }
    }

    private void noteSample(Result.Builder result) {
        Objective target = answers.getFirst().objective();
        // A sample draws the table's own rows, whatever they stand for.
        long rows = effort.rows();
        double deviation = target.ofRows().baseline(target.ofRows().total(), 1).deviation();
        boolean inPoints = target.isProportion() || target.valueStyle() == Field.Style.PERCENT;
        String searched = inPoints && target.valueStyle() != Field.Style.PERCENT
                ? "share beyond the overall " + target.noun() + " in"
                : target.noun() + " of";
        double group = Math.max(
                SMALL_GROUP, (double) settings.minCover() / target.total().rows());
        long size = Math.round(rows * (1 - checks.holdout()) * checks.sample());
        double error = IntervalEstimate.Z_95 * deviation / Math.sqrt(Math.max(1, size * group));
        double wanted = inPoints
                ? 0.01
                : Double.parseDouble(
                        new BigDecimal(error / 2).round(new MathContext(1)).toString());
        long needed = (long) Math.ceil(Math.pow(IntervalEstimate.Z_95 * deviation / wanted, 2) / group);
        DoubleFunction<String> spelled =
                amount -> inPoints ? rounded(100 * amount) + " percentage points" : rounded(amount);
        result.summary("sample_rows", size)
                .summary("sample_error", error)
                .footnote("Searched a sample of about " + Wording.count(size, "row")
                        + "; the figures are counted on all rows.")
                .footnote("In the sample, the " + searched + " a group of " + rounded(100 * group)
                        + "% is off by up to " + spelled.apply(error) + " (95%). An error of "
                        + spelled.apply(wanted).replaceFirst("^1 percentage points", "1 point") + " needs "
                        + Wording.count(needed, "row") + ".");
    }

    private static String rounded(double number) {
        BigDecimal digits = new BigDecimal(number).round(new MathContext(3)).stripTrailingZeros();
        return Math.abs(number) < 1e12 && digits.scale() <= 0
                ? String.format(Locale.ROOT, "%,d", digits.longValue())
                : digits.toString();
    }
}

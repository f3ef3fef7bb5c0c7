package org.adit.server.command;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.adit.protocol.TableInfo;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.result.Field.Style;
import org.adit.protocol.result.Result;
import org.adit.server.mining.rules.BeamSearch;
import org.adit.server.mining.rules.ClassTarget;
import org.adit.server.mining.rules.Direction;
import org.adit.server.mining.rules.Finding;
import org.adit.server.mining.rules.MeanTarget;
import org.adit.server.mining.rules.Quality;
import org.adit.server.mining.rules.SearchSettings;
import org.adit.server.mining.rules.Target;
import org.jspecify.annotations.Nullable;

/** Words and lays out the outcome of a search. */
final class RulesReport {
    private RulesReport() {}

    static Result of(BeamSearch.Outcome outcome, Target target, SearchSettings settings, TableInfo table) {
        long rows = target.baseline().rows();
        Result.Builder result = Result.builder()
                .summary("rows", rows)
                .summary("hypotheses", outcome.hypotheses())
                .field("rule", Style.TEXT)
                .field("conditions", Style.NESTED)
                .field("cover", "rows", Style.COUNT)
                .field("share", Style.PERCENT);
        String subject;
        if (target instanceof ClassTarget rate) {
            subject = "rate";
            result.summary("target", rate.member().toString())
                    .summary("positives", rate.positives())
                    .headline(String.format(
                            Locale.ROOT,
                            "%s in %,d of %s.",
                            rate.member(),
                            rate.positives(),
                            Wording.count(rows, "row")))
                    .field("positives", Style.HIDDEN)
                    .field("rate", Style.PERCENT)
                    .field("overall", Style.PERCENT);
        } else {
            subject = "mean";
            result.summary("target", target.column())
                    .headline("The mean of " + target.column() + " over " + Wording.count(rows, "row") + ".")
                    .field("mean", Style.MEAN)
                    .field("overall", Style.MEAN);
        }
        // A ratio of means says nothing when values can be negative.
        boolean hasLift = !(target instanceof MeanTarget mean)
                || requireNonNull(mean.totals().min()).toDouble() >= 0;
        result.field("lift", hasLift ? Style.RATIO : Style.HIDDEN)
                .field(
                        "quality",
                        settings.quality().toString(),
                        settings.quality() == Quality.CONFIDENCE ? Style.HIDDEN : Style.MEASURE)
                .summary("overall", target.overallMean())
                .summary("quality", settings.quality().toString())
                .summary("min_cover", settings.minCover());
        List<String> tableOrder = table.columnNames();
        for (Finding finding : outcome.findings()) {
            List<Condition> conditions = finding.rule().conditions().stream()
                    .sorted(Comparator.comparingInt(condition -> tableOrder.indexOf(condition.column())))
                    .toList();
            List<@Nullable Object> cells = new ArrayList<>();
            cells.add(conditions.stream().map(Condition::toString).collect(Collectors.joining(" and ")));
            cells.addAll(List.of(conditions, finding.rows(), (double) finding.rows() / rows));
            if (target instanceof ClassTarget) {
                cells.add(finding.positives());
            }
            cells.addAll(List.of(finding.mean(), target.overallMean()));
            cells.add(hasLift ? finding.mean() / target.overallMean() : null);
            cells.add(finding.quality());
            result.row(cells.toArray());
        }
        String groups = "with a " + comparison(settings.direction()) + " " + subject;
        if (outcome.findings().isEmpty()) {
            return result.headline("Found no group of at least " + Wording.count(settings.minCover(), "row") + " "
                            + groups + (settings.minCover() > 1 ? "; try a lower --min-cover." : "."))
                    .build();
        }
        result.headline("Groups " + groups + ", best first:");
        if (hasLift) {
            result.footnote("lift: the group's " + subject + " divided by the overall " + subject + ".");
        }
        if (settings.quality() == Quality.Z) {
            result.footnote(
                    "z: how many standard errors the group's " + subject + " lies from the overall " + subject + ".");
        } else if (settings.quality() == Quality.WRACC) {
            result.footnote("wracc: the group's share times its difference from the overall " + subject + ".");
        }
        return result.footnote(String.format(
                        Locale.ROOT,
                        "These are the best of %,d rules tried. Groups may overlap, and small ones may be chance.",
                        outcome.hypotheses()))
                .build();
    }

    private static String comparison(Direction direction) {
        return switch (direction) {
            case HIGH -> "higher";
            case LOW -> "lower";
            case BOTH -> "higher or lower";
        };
    }
}

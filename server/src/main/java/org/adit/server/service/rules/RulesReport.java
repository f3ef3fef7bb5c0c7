package org.adit.server.service.rules;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.adit.protocol.TableInfo;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.result.Field.Style;
import org.adit.protocol.result.Result;
import org.adit.server.mining.RuleText;
import org.adit.server.mining.objective.Finding;
import org.adit.server.mining.objective.IntervalEstimate;
import org.adit.server.mining.objective.Objective;
import org.adit.server.mining.rules.SearchSettings;
import org.adit.server.mining.rules.validation.Checks;
import org.adit.server.mining.rules.validation.ObjectiveFindings;
import org.adit.server.mining.sql.Sql;
import org.adit.server.service.report.Report;
import org.jspecify.annotations.Nullable;

/** Lays out the rules of a search. */
record RulesReport(
        List<ObjectiveFindings> answers,
        SearchSettings settings,
        Checks checks,
        TableInfo table,
        Cover where,
        @Nullable Sql sql) {
    private record Line(Objective target, ObjectiveFindings.Entry entry) {
        Finding finding() {
            return entry.finding();
        }
    }

    static Result of(RulesFindings found) {
        Result.Builder result = new RulesReport(
                        found.answers(), found.settings(), found.checks(), found.table(), found.where(), found.sql())
                .build();
        new SearchNotes(found.answers(), found.settings(), found.checks(), found.effort()).addTo(result);
        if (found.searchTree() != null) {
            result.summary("search_tree", found.searchTree());
        }
        if (found.storedAs() != null) {
            result.footnote("Stored as " + found.storedAs() + ". Try them on new data with: adit apply "
                    + found.storedAs() + " FILE");
        }
        return result.build();
    }

    private Result.Builder build() {
        Objective first = answers.getFirst().objective();
        Result.Builder result = Result.builder().summary("rows", first.total().rows());
        Report<Line> report = fields(result, first);
        List<Line> lines = answers.stream()
                .flatMap(answer -> answer.entries().stream().map(entry -> new Line(answer.objective(), entry)))
                .toList();
        lines.forEach(report::add);
        summarise(result, first);
        if (sql != null) {
            result.summary("dialect", sql.dialect().toString());
        }
        String groups = "with a " + settings.direction().comparison() + " " + first.valueName();
        if (lines.isEmpty() && !settings.required().isEmpty()) {
            return result.headline("Found no group " + groups + " to which " + String.join(" and ", settings.required())
                    + " adds anything; try without --require.");
        }
        if (lines.isEmpty()) {
            return result.headline(
                    checks.raw() || settings.minCover() >= first.total().rows()
                            ? "Found no group of at least " + Wording.count(settings.minCover(), "row") + " " + groups
                                    + (settings.minCover() > 1 ? "; try a lower --min-cover." : ".")
                            : "Found no group " + groups + " than chance would explain.");
        }
        result.headline("Groups " + groups + ", best first:");
        if (sql != null) {
            result.footnote("In SQL for " + sql.dialect().title() + "; choose another database with --dialect:");
            lines.forEach(line -> result.footnote("WHERE " + sqlOf(line)));
            result.footnote("");
        }
        explainFields(result, first);
        return result;
    }

    private void summarise(Result.Builder result, Objective first) {
        if (answers.size() > 1) {
            String column = first.columns().iterator().next();
            result.summary("target", column)
                    .summary("classes", (long) answers.size())
                    .headline(column + " has " + answers.size() + " classes in "
                            + Wording.count(first.total().rows(), "row")
                            + (where.equals(Cover.ALL) ? "." : " where " + where + "."));
        } else {
            result.summary("target", first.label())
                    .summary("overall", first.overall())
                    .headline(Report.introduce(first, where));
            first.counts(first.total()).forEach(result::summary);
        }
        result.summary("quality", settings.quality().name()).summary("min_cover", settings.minCover());
    }

    private Report<Line> fields(Result.Builder result, Objective first) {
        Style style = first.valueStyle();
        Report<Line> report = new Report<Line>(result)
                .field("rule", Style.TEXT, line -> RuleText.of(line.finding().rule(), table))
                .field(
                        "conditions",
                        Style.NESTED,
                        line -> RuleText.inTableOrder(line.finding().rule(), table))
                .field("cover", "rows", Style.COUNT, line -> line.finding().rows());
        if (!checks.raw()) {
            report.field("new_rows", "new", Style.COUNT, line -> line.entry().newRows());
        }
        report.field(
                "share",
                Style.PERCENT,
                line -> (double) line.finding().rows() / first.total().rows());
        for (String count : first.counts(first.total()).keySet()) {
            report.field(
                    count,
                    Style.HIDDEN,
                    line -> line.target().counts(line.finding().figures()).get(count));
        }
        report.field(first.valueName(), style, line -> line.finding().value())
                .field("overall", style, line -> line.target().overall())
                .field(
                        "lift",
                        first.hasLift() ? Style.RATIO : Style.HIDDEN,
                        line -> first.hasLift()
                                ? line.finding().value() / line.target().overall()
                                : null);
        if (!checks.raw()) {
            report.interval(style, line -> Optional.ofNullable(line.entry().estimate()));
        }
        report.field(
                "quality",
                settings.quality().name(),
                settings.quality().meaning("").isPresent() ? Style.MEASURE : Style.HIDDEN,
                line -> line.finding().quality());
        addChecks(report, first);
        report.field("target", Style.HIDDEN, line -> line.target().label());
        if (!checks.raw()) {
            report.field("overlapping", Style.HIDDEN, line -> line.entry().overlapping());
        }
        boolean anyOverlapping = answers.stream()
                .flatMap(answer -> answer.entries().stream())
                .anyMatch(ObjectiveFindings.Entry::overlapping);
        return answers.size() > 1 || anyOverlapping ? report.field("section", Style.SECTION, this::titleOf) : report;
    }

    private String titleOf(Line line) {
        String title = line.entry().overlapping() ? "Other views, which overlap with those" : "Separate groups";
        return answers.size() == 1
                ? title
                : line.entry().overlapping()
                        ? "Other views for " + line.target().label()
                        : line.target().label();
    }

    private void addChecks(Report<Line> report, Objective first) {
        if (!checks.raw()) {
            report.field("p_value", "p", Style.P_VALUE, line -> line.entry().pValue());
        }
        if (checks.holdout() > 0) {
            Function<Line, Optional<IntervalEstimate>> holdout =
                    line -> Optional.ofNullable(line.entry().holdout());
            report.field(
                            "holdout_cover",
                            Style.HIDDEN,
                            line -> holdout.apply(line)
                                    .map(IntervalEstimate::rows)
                                    .orElse(0L))
                    .field(
                            "holdout_" + first.valueName(),
                            "held out",
                            first.valueStyle(),
                            line -> holdout.apply(line)
                                    .map(IntervalEstimate::value)
                                    .orElse(null))
                    .field(
                            "holdout_p",
                            "its p",
                            Style.P_VALUE,
                            line -> line.entry().holdoutP());
        }
        if (checks.permutations() > 0) {
            report.field(
                    "permutation_p",
                    "shuffled p",
                    Style.P_VALUE,
                    line -> line.entry().permutationP());
        }
        if (sql != null) {
            report.field("sql", Style.HIDDEN, this::sqlOf);
        }
    }

    private String sqlOf(Line line) {
        return requireNonNull(sql)
                .of(line.target().population().semijoin(line.finding().rule()));
    }

    private void explainFields(Result.Builder result, Objective first) {
        String subject = first.valueName();
        if (!checks.raw()) {
            result.footnote("new: the group's rows that are in no separate group above it.");
        }
        if (first.hasLift()) {
            result.footnote("lift: the group's " + subject + " divided by the overall " + subject + ".");
        }
        if (!checks.raw()) {
            result.footnote("low, high: a 95% confidence interval for the group's " + subject + ".");
        }
        settings.quality()
                .meaning(subject)
                .ifPresent(meaning -> result.footnote(settings.quality().name() + ": " + meaning + "."));
        if (!checks.raw()) {
            result.footnote("p: at most the chance of so clear a group in pure noise, allowing for the whole search.");
        }
    }
}

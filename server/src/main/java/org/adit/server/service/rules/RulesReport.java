package org.adit.server.service.rules;

import static java.util.Objects.requireNonNull;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.result.Field.Style;
import org.adit.protocol.result.Result;
import org.adit.server.mining.RuleText;
import org.adit.server.mining.objective.Finding;
import org.adit.server.mining.objective.Objective;
import org.adit.server.mining.objective.Tally;
import org.adit.server.mining.objective.quality.Quality;
import org.adit.server.mining.rules.SearchSettings;
import org.adit.server.mining.rules.validation.Alias;
import org.adit.server.mining.rules.validation.ObjectiveFindings;
import org.adit.server.present.CellFormatter;
import org.adit.server.service.report.Report;

/** Lays out the rules of a search. */
record RulesReport(RulesFindings found) {
    private record Line(ObjectiveFindings answer, ObjectiveFindings.Entry entry) {
        Objective target() {
            return answer.objective();
        }

        Finding finding() {
            return entry.finding();
        }

        Optional<ObjectiveFindings.Holdout> holdout() {
            return Optional.ofNullable(entry.holdout());
        }
    }

    static Result of(RulesFindings found) {
        Result.Builder result = new RulesReport(found).build();
        Report.noteObservations(found.observations(), result);
        if (!found.checks().raw()) {
            found.answers().getFirst().objective().assumption().ifPresent(result::footnote);
        }
        new SearchNotes(found.answers(), found.settings(), found.checks(), found.effort()).addTo(result);
        if (found.searchTree() != null) {
            result.summary("search_tree", found.searchTree());
        }
        if (found.storedAs() != null) {
            result.footnote("Stored as " + found.storedAs() + ". Try them on new data with: adit apply "
                    + found.storedAs() + " FILE" + (found.isJoined() ? " --join SOURCE --on KEY" : ""));
        }
        return result.build();
    }

    private Objective first() {
        return found.answers().getFirst().objective();
    }

    private Tally total() {
        return found.answers().getFirst().total();
    }

    private boolean isTested() {
        return !found.checks().raw();
    }

    private Result.Builder build() {
        SearchSettings settings = found.settings();
        Result.Builder result = Result.builder().summary("rows", total().rows());
        List<Line> lines = found.answers().stream()
                .flatMap(answer -> answer.entries().stream().map(entry -> new Line(answer, entry)))
                .toList();
        lines.forEach(fields(result)::add);
        summarise(result, lines);
        RulesFindings.SqlOutput sql = found.sql();
        if (sql != null) {
            result.summary("dialect", sql.writer().dialect().toString());
        }
        if (sql != null && sql.isDocument()) {
            result.document(
                    RulesQuery.SQL_DOCUMENT,
                    lines.stream().map(line -> "WHERE " + sqlOf(line) + "\n").collect(Collectors.joining()));
        }
        String groups = "with a " + settings.direction().comparison() + " " + first().noun();
        if (lines.isEmpty() && !settings.required().isEmpty()) {
            return result.headline("Found no group " + groups + " to which " + String.join(" and ", settings.required())
                    + " adds anything; try without --require.");
        }
        if (lines.isEmpty()) {
            return result.headline(
                    !isTested() || settings.minCover() >= first().total().rows()
                            ? "Found no group of at least " + Report.rows(minCover()) + " " + groups
                                    + (settings.minCover() > 1 ? "; try a lower --min-cover." : ".")
                            : "Found no group " + groups + " than chance would explain.");
        }
        result.headline("Groups " + groups + ", best first:");
        if (sql != null && sql.isPrinted()) {
            result.footnote(
                    "In SQL for " + sql.writer().dialect().title() + "; choose another database with --dialect:");
            lines.forEach(line -> result.footnote("WHERE " + sqlOf(line)));
            result.footnote("");
        }
        if (isTested()) {
            ReachNotes notes = new ReachNotes(found.answers().size() > 1);
            found.answers()
                    .forEach(answer -> answer.reach()
                            .forEach(reach -> notes.add(
                                    reach,
                                    answer.objective(),
                                    answer.total(),
                                    answer.entries().stream().anyMatch(ObjectiveFindings.Entry::overlapping),
                                    answer.reach().size() > 1)));
            notes.addTo(result);
            noteAliases(result, lines);
        }
        explainFields(result);
        return result;
    }

    private Number minCover() {
        return found.observations().scale().reported(found.settings().minCover());
    }

    private void summarise(Result.Builder result, List<Line> lines) {
        String where = RuleText.canonical(found.where(), found.table());
        if (found.answers().size() > 1) {
            String column = first().columns().iterator().next();
            result.summary("target", column)
                    .summary("classes", (long) found.answers().size())
                    .headline(column + " has " + found.answers().size() + " classes in " + Report.rows(total().rows())
                            + (found.where().equals(Cover.ALL) ? "." : " where " + where + "."))
                    .headline(found.answers().stream()
                            .map(ObjectiveFindings::objective)
                            .map(target -> target.label() + " in " + CellFormatter.percent(target.overall()))
                            .collect(Collectors.joining(", ", "Overall: ", ".")));
        } else {
            result.summary("target", first().label())
                    .summary("overall", first().overall())
                    .headline(Report.introduce(
                            first(),
                            total(),
                            where,
                            lines.stream().map(line -> line.finding().value()).toList()));
            total().counts().forEach(result::summary);
        }
        if (!first().population().equals(found.where())) {
            result.summary("population", first().population().toString());
        }
        result.summary("quality", found.settings().quality().name()).summary("min_cover", minCover());
    }

    private Report<Line> fields(Result.Builder result) {
        Style style = first().valueStyle();
        Style counted = Report.countStyle(total().rows());
        Report<Line> report = new Report<Line>(result)
                .field("rule", Style.TEXT, line -> RuleText.of(line.finding().rule(), found.table()))
                .field(
                        "conditions",
                        Style.NESTED,
                        line -> RuleText.inTableOrder(line.finding().rule(), found.table()))
                .field("cover", "rows", counted, line -> line.entry().tally().rows());
        if (isTested()) {
            report.field(
                    "new_rows",
                    "new",
                    found.details().style(counted),
                    line -> line.entry().newRows());
        }
        report.field("share", Style.PERCENT, line -> line.entry().tally().shareOf(total()));
        total().counts()
                .forEach((count, all) -> report.field(
                        count,
                        found.details().style(Report.countStyle(all)),
                        line -> line.entry().tally().counts().get(count)));
        report.field(
                        first().valueName(),
                        first().noun(),
                        style,
                        line -> line.finding().value())
                .field("overall", Style.HIDDEN, line -> line.target().overall())
                .field(
                        "lift",
                        first().hasLift() ? Style.RATIO : Style.HIDDEN,
                        line -> first().hasLift()
                                ? line.finding().value() / line.target().overall()
                                : null);
        if (isTested()) {
            report.interval(style, line -> Optional.ofNullable(line.entry().estimate()));
        }
        report.field(
                "quality",
                found.settings().quality().name(),
                showsQuality() ? Style.MEASURE : Style.HIDDEN,
                line -> line.finding().quality());
        addChecks(report);
        report.field("target", Style.HIDDEN, line -> line.target().label());
        if (isTested()) {
            report.field("overlapping", Style.HIDDEN, line -> line.entry().overlapping())
                    .field(
                            "aliases",
                            Style.NESTED,
                            line -> line.entry().aliases().stream()
                                    .map(this::aliasCell)
                                    .toList());
        }
        boolean anyOverlapping = found.answers().stream()
                .flatMap(answer -> answer.entries().stream())
                .anyMatch(ObjectiveFindings.Entry::overlapping);
        return found.answers().size() > 1 || anyOverlapping
                ? report.field("section", Style.SECTION, this::titleOf)
                : report;
    }

    private boolean showsQuality() {
        return found.settings().quality().meaning("").isPresent()
                && (!isTested() || found.details().isWanted());
    }

    private Map<String, Object> aliasCell(Alias alias) {
        return new TreeMap<>(Map.of(
                "condition",
                RuleText.of(alias.original(), found.table()),
                "alias",
                RuleText.of(alias.alternative(), found.table()),
                "similarity",
                alias.similarity()));
    }

    private void noteAliases(Result.Builder result, List<Line> lines) {
        Set<Condition> noted = new HashSet<>();
        for (Line line : lines) {
            line.entry().aliases().stream()
                    .filter(alias -> noted.add(alias.original()))
                    .forEach(alias ->
                            result.footnote((line.finding().rule().conditions().size() > 1
                                            ? "Where "
                                                    + RuleText.of(
                                                            line.finding()
                                                                    .rule()
                                                                    .without(Cover.select(alias.original())),
                                                            found.table())
                                                    + ", "
                                            : "")
                                    + RuleText.of(alias.original(), found.table()) + " gives "
                                    + (alias.similarity() < 1 ? "nearly " : "") + "the same rows as "
                                    + RuleText.of(alias.alternative(), found.table()) + "."));
        }
    }

    private String titleOf(Line line) {
        String title = line.entry().overlapping()
                ? "Other views, which add too little to be main groups"
                : "Main groups, which may share rows";
        return found.answers().size() == 1
                ? title
                : line.entry().overlapping()
                        ? "Other views for " + line.target().label()
                        : line.target().label();
    }

    private void addChecks(Report<Line> report) {
        if (isTested()) {
            report.field("p_value", "p", Style.P_VALUE, line -> line.entry().pValue());
        }
        if (found.checks().holdout() > 0) {
            report.field(
                            "holdout_cover",
                            Style.HIDDEN,
                            line -> line.holdout().orElseThrow().rows())
                    .field(
                            "holdout_" + first().valueName(),
                            "held out",
                            first().valueStyle(),
                            line -> line.holdout().orElseThrow().value())
                    .field(
                            "holdout_p",
                            "its p",
                            isTested() ? found.details().style(Style.P_VALUE) : Style.P_VALUE,
                            line -> line.holdout().orElseThrow().pValue());
        }
        if (found.checks().permutations() > 0) {
            report.field(
                    "permutation_p",
                    "shuffled p",
                    Style.P_VALUE,
                    line -> line.entry().permutationP());
        }
        if (found.sql() != null) {
            report.field("sql", Style.HIDDEN, this::sqlOf);
        }
    }

    private String sqlOf(Line line) {
        return requireNonNull(found.sql())
                .writer()
                .of(line.target().population().semijoin(line.finding().rule()));
    }

    private void explainFields(Result.Builder result) {
        String subject = first().noun();
        Quality quality = found.settings().quality();
        if (isTested() && found.details().isWanted()) {
            result.footnote("new: the group's rows that are in no main group above it.");
        }
        if (first().hasLift()) {
            result.footnote("lift: the group's " + subject + " divided by the overall " + subject + ".");
        }
        quality.meaning(subject)
                .filter(meaning -> showsQuality())
                .ifPresent(meaning -> result.footnote(quality.name() + ": " + meaning + "."));
        if (isTested()) {
            result.footnote("p: at most the chance of so clear a group in pure noise, allowing for the whole search.");
        }
    }
}

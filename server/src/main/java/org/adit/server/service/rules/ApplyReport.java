package org.adit.server.service.rules;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.result.Field.Style;
import org.adit.protocol.result.Result;
import org.adit.protocol.result.Rows;
import org.adit.server.mining.objective.IntervalEstimate;
import org.adit.server.mining.objective.Objective;
import org.adit.server.service.report.Report;
import org.adit.server.service.rules.AppliedRules.Measured;
import org.adit.server.service.source.ExportedRows;

/** Words what stored rules do on new rows. */
final class ApplyReport {
    private ApplyReport() {}

    static Result of(AppliedRules found) {
        if (found instanceof AppliedRules.OnTwoSides sides) {
            return sides.compared().report();
        }
        return found instanceof AppliedRules.MarkedRows rows
                ? marked(rows)
                : measured((AppliedRules.Measurements) found);
    }

    private static Result measured(AppliedRules.Measurements found) {
        List<Measured> lines = found.rules();
        boolean severalTargets = found.severalTargets();
        Result.Builder result = Result.builder()
                .headline("The rules " + found.name() + " on "
                        + Report.rows(lines.getFirst().of().rows()) + " of "
                        + found.table().name()
                        + (severalTargets
                                ? ":"
                                : ", for " + lines.getFirst().stored().target()
                                        + (lines.getFirst().stored().where().equals(Cover.ALL.toString())
                                                ? ""
                                                : " where "
                                                        + lines.getFirst()
                                                                .stored()
                                                                .where())
                                        + "."))
                .summary("rows", lines.getFirst().of().rows())
                .summary("rules", (long) lines.size());
        Report<Measured> report = new Report<Measured>(result)
                .field("rule", Style.TEXT, line -> line.stored().rule())
                .field(
                        "cover",
                        "rows",
                        Report.countStyle(lines.getFirst().of().rows()),
                        line -> line.rows().rows())
                .field(
                        "share",
                        Style.PERCENT,
                        line -> line.of().rows().doubleValue() == 0
                                ? null
                                : line.rows().shareOf(line.of()));
        ReachNotes notes = new ReachNotes(severalTargets);
        found.reach()
                .forEach(together -> notes.add(
                        together.reach(),
                        together.target(),
                        together.total(),
                        false,
                        found.reach().stream().anyMatch(other -> other.reach().sign() < 0)));
        notes.addTo(result);
        lines.stream().filter(line -> line.target() != null).findFirst().ifPresent(any -> {
            Objective target = requireNonNull(any.target());
            Style style = target.valueStyle();
            String subject = target.noun();
            if (!severalTargets) {
                result.headline(Report.introduce(
                        target,
                        any.of(),
                        Cover.ALL.toString(),
                        lines.stream()
                                .flatMap(line -> line.estimate().stream())
                                .map(IntervalEstimate::value)
                                .toList()));
            }
            Function<Measured, Optional<Double>> mean = line -> line.estimate().map(IntervalEstimate::value);
            Function<Measured, Optional<Double>> overall =
                    line -> Optional.ofNullable(line.target()).map(Objective::overall);
            for (String count : any.of().counts().keySet()) {
                report.field(count, Style.HIDDEN, line -> line.rows().counts().get(count));
            }
            report.field(
                            target.valueName(),
                            subject,
                            style,
                            line -> mean.apply(line).orElse(null))
                    .field(
                            "overall",
                            severalTargets ? style : Style.HIDDEN,
                            line -> overall.apply(line).orElse(null))
                    .field(
                            "lift",
                            target.hasLift() ? Style.RATIO : Style.HIDDEN,
                            line -> mean.apply(line)
                                    .filter(known -> target.hasLift())
                                    .map(known -> known / overall.apply(line).orElseThrow())
                                    .orElse(null))
                    .interval(style, Measured::estimate)
                    .field("before", style, line -> line.stored().mean())
                    .field("p_value", "p", Style.P_VALUE, Measured::pValue);
            result.footnote("before: its " + subject + " where the rule was found.")
                    .footnote(
                            "p: at most the chance of so clear a difference for any of these rules, if the rows are new to them.");
            target.assumption().ifPresent(result::footnote);
        });
        report.field(
                "target",
                severalTargets ? Style.SECTION : Style.HIDDEN,
                line -> line.stored().target());
        lines.forEach(report::add);
        Report.noteObservations(found.observations(), result);
        return result.build();
    }

    private static Result marked(AppliedRules.MarkedRows found) {
        ExportedRows rows = found.rows();
        String prefix = Stream.iterate("rule_", longer -> "_" + longer)
                .filter(candidate -> rows.names().stream().noneMatch(column -> column.matches(candidate + "\\d+")))
                .findFirst()
                .orElseThrow();
        Result.Builder result = rows.startResult();
        IntStream.rangeClosed(1, found.rules()).forEach(number -> result.field(prefix + number, Style.CELL));
        return result.build(Rows.zip(rows.cells(), found.memberships()));
    }
}

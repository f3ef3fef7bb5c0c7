package org.adit.server.service.compare;

import java.util.List;
import java.util.Map;
import org.adit.protocol.Reporter;
import org.adit.protocol.TableInfo;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.result.Result;
import org.adit.server.mining.RuleText;
import org.adit.server.mining.compare.Changes;
import org.adit.server.mining.compare.Effects;
import org.adit.server.present.CellFormatter;
import org.adit.server.service.report.DetailsOption;
import org.jspecify.annotations.Nullable;

/** What a comparison found. */
public sealed interface Compared {
    /**
     * How to present it.
     *
     * @param labels the text for each of some groups that were given; empty if groups were searched for
     */
    record Layout(
            DetailsOption details,
            double alpha,
            double holdout,
            Map<Cover, String> labels,
            @Nullable String storedAs) {
        Layout storedAs(String name) {
            return new Layout(details, alpha, holdout, labels, name);
        }

        boolean isSearch() {
            return labels.isEmpty();
        }

        String labelOf(Cover rule, TableInfo table) {
            return labels.getOrDefault(rule, RuleText.of(rule, table));
        }

        void addNotes(int unconfirmed, Result.Builder result) {
            if (holdout > 0) {
                result.summary("holdout", holdout)
                        .summary("unconfirmed", (long) unconfirmed)
                        .footnote("The search never saw " + CellFormatter.percent(holdout)
                                + " of the rows, on which the findings were confirmed"
                                + (unconfirmed == 0 ? "." : "; " + unconfirmed + " failed and are not shown."));
            }
            if (storedAs != null) {
                result.footnote(
                        "Stored as " + storedAs + ". Check them on later data with: adit apply " + storedAs + " FILE");
            }
        }
    }

    record OfPeriods(ComparedRows rows, Changes changes, Layout layout) implements Compared {}

    record OfArms(ComparedRows rows, Effects effects, Layout layout) implements Compared {}

    ComparedRows rows();

    /** Warns if the arms are not alike. */
    static Compared of(ComparedRows rows, Effects effects, Layout layout, Reporter reporter) {
        effects.imbalance()
                .ifPresent(
                        imbalance -> reporter.warn(
                                "the arms differ more than random assignment explains: "
                                        + RuleText.of(imbalance.rule(), rows.table()) + " holds for "
                                        + CellFormatter.percent(imbalance.inControl()) + " of the control and "
                                        + CellFormatter.percent(imbalance.inTreatment())
                                        + " of the treatment; leave out with --ignore what the treatment itself changes, or else the effects may be biased"));
        return new OfArms(rows, effects, layout);
    }

    default List<Cover> rules() {
        return this instanceof OfPeriods periods
                ? periods.changes().findings().stream()
                        .map(Changes.Change::rule)
                        .toList()
                : ((OfArms) this)
                        .effects().findings().stream().map(Effects.Effect::rule).toList();
    }

    default Compared with(Layout other) {
        return this instanceof OfPeriods periods
                ? new OfPeriods(rows(), periods.changes(), other)
                : new OfArms(rows(), ((OfArms) this).effects(), other);
    }

    default Result report() {
        return this instanceof OfPeriods periods
                ? new ChangeReport(periods).build()
                : new EffectReport((OfArms) this).build();
    }
}

package org.adit.server.service.compare;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Reporter;
import org.adit.protocol.condition.Cover;
import org.adit.server.mining.RuleText;
import org.adit.server.mining.compare.ChangeMiner;
import org.adit.server.mining.compare.CompareSettings;
import org.adit.server.mining.compare.EffectMiner;
import org.adit.server.mining.rules.search.SearchMonitor;
import org.adit.server.mining.rules.validation.Checks;
import org.adit.server.service.report.DetailsOption;
import org.adit.server.service.search.MinCover;
import org.adit.server.service.source.ObservationOptions;
import org.adit.server.service.source.Source;
import org.adit.server.service.source.Subset;
import org.adit.server.storage.Notes;

/** Compares the two sides in groups that were chosen beforehand, for {@code explain} and {@code apply}. */
public record GivenGroups(
        Source.Opened table, Subset subset, SideOptions sides, ObservationOptions counting, Reporter reporter) {
    /** Shifts of mix are searched for as by default in {@code compare}. */
    private static final int WIDTH = 10;

    private static final int DEPTH = 3;

    /** One group, the wider ones that lack one of its conditions, and all other rows. */
    public Compared explain(Cover group, String target) {
        ComparedRows rows = rows(subset.someRows(table.data()), target);
        if (rows.sides().metric().figures(group).rows() == 0) {
            throw new AditException(
                    ErrorCode.BAD_INPUT,
                    "no row of either side meets --rule; loosen it, or see the values with: adit describe");
        }
        Map<Cover, String> labels = new LinkedHashMap<>();
        labels.put(group, RuleText.of(group, rows.table()));
        group.parts().stream()
                .filter(part -> !part.equals(group))
                .forEach(part -> labels.put(group.without(part), "without " + RuleText.of(part, rows.table())));
        labels.put(Cover.ALL.difference(group), "all other rows");
        Compared.Layout layout = layout(labels);
        if (sides.areArms()) {
            return Compared.of(
                    rows,
                    new EffectMiner(rows.sides(), settings(rows)).measure(List.copyOf(labels.keySet()), 1),
                    layout,
                    reporter);
        }
        CompareSettings search =
                rows.settings(WIDTH, DEPTH, 1, Checks.USUAL.alpha(), Optional.empty(), SearchMonitor.silent());
        return new Compared.OfPeriods(
                rows,
                new ChangeMiner(rows.sides(), search, rows.clock()).explain(List.copyOf(labels.keySet())),
                layout);
    }

    /** Stored findings, which all have one target. */
    public Compared apply(List<Cover> groups, Cover where, String target, Notes notes) {
        ComparedRows rows = rows(where, target);
        Map<Cover, String> labels = new LinkedHashMap<>();
        groups.forEach(group -> labels.put(group, RuleText.of(group, rows.table())));
        return sides.areArms()
                ? Compared.of(
                        rows,
                        new EffectMiner(rows.sides(), settings(rows)).measure(groups, groups.size()),
                        layout(labels),
                        reporter)
                : new Compared.OfPeriods(
                        rows,
                        new ChangeMiner(rows.sides(), settings(rows), rows.clock())
                                .measure(groups, SideOptions.kindsIn(notes, groups.size())),
                        layout(labels));
    }

    private ComparedRows rows(Cover where, String target) {
        return ComparedRows.of(table, subset, where, target, sides, counting, MinCover.parse(null), reporter);
    }

    private static CompareSettings settings(ComparedRows rows) {
        return rows.settings(1, 1, 1, Checks.USUAL.alpha(), Optional.empty(), SearchMonitor.silent());
    }

    private static Compared.Layout layout(Map<Cover, String> labels) {
        return new Compared.Layout(new DetailsOption(false), Checks.USUAL.alpha(), 0, labels, null);
    }
}

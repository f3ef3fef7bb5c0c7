package org.adit.server.service.rules;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.adit.protocol.result.Result;
import org.adit.server.mining.objective.Objective;
import org.adit.server.mining.objective.Tally;
import org.adit.server.mining.rules.validation.Reach;
import org.adit.server.present.CellFormatter;

/** Says what rules cover together, below them and in the summary. */
final class ReachNotes {
    private final boolean namesTargets;
    private final List<String> sentences = new ArrayList<>();
    private final List<Map<String, Object>> summaries = new ArrayList<>();

    ReachNotes(boolean namesTargets) {
        this.namesTargets = namesTargets;
    }

    /** {@code areSome} tells that other views are shown too, and {@code hasLow} that low ones are. */
    void add(Reach reach, Objective target, Tally total, boolean areSome, boolean hasLow) {
        double share = reach.tally().shareOf(total);
        Map<String, Object> summary = new LinkedHashMap<>();
        summary.put("target", target.label());
        summary.put("direction", reach.sign() > 0 ? "high" : "low");
        summary.put("cover", reach.tally().rows());
        summary.put("share", share);
        summary.put(target.valueName(), reach.value());
        reach.ofTotal().ifPresent(ofTotal -> summary.put("share_of_target", ofTotal));
        summaries.add(summary);
        String groups = (reach.rules() == 1 ? "The " : "Together, the " + reach.rules() + " ")
                + (areSome ? "main " : "")
                + (reach.sign() < 0 ? "low " : hasLow ? "high " : "")
                + (reach.rules() == 1 ? "group" : "groups")
                + (namesTargets && reach.ofTotal().isEmpty() ? " for " + target.label() : "")
                + (reach.rules() == 1 ? " holds " : " hold ");
        sentences.add(groups
                + (reach.ofTotal().isPresent()
                        ? CellFormatter.percent(reach.ofTotal().getAsDouble()) + " of " + target.totalName() + " in "
                                + CellFormatter.percent(reach.ofBase()) + " of " + target.baseName() + "."
                        : CellFormatter.percent(share) + " of all rows, with a " + target.noun() + " of "
                                + CellFormatter.one(reach.value(), target.valueStyle(), List.of(target.overall()))
                                + "."));
    }

    void addTo(Result.Builder result) {
        sentences.forEach(result::footnote);
        if (!summaries.isEmpty()) {
            result.summary("reach", summaries);
        }
    }
}

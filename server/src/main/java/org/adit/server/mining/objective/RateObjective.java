package org.adit.server.mining.objective;

import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Lane;
import org.adit.protocol.primitives.Lanes;
import org.adit.server.mining.Figures;

/** The rate at which rows meet a condition, such as being of one class. */
final class RateObjective extends ProportionObjective {
    private final Cover members;
    private final String label;

    RateObjective(Cover members, String label, Cover population, Figures total) {
        super(population, total);
        this.members = members;
        this.label = label;
    }

    Cover members() {
        return members;
    }

    @Override
    public String label() {
        return label;
    }

    @Override
    public Set<String> columns() {
        return members.allConditions().map(Condition::column).collect(Collectors.toSet());
    }

    @Override
    public Lanes lanes() {
        return Lanes.of(Lane.count(members));
    }

    @Override
    public String valueName() {
        return "rate";
    }

    @Override
    public Map<String, Number> counts(Population rows, Cover cover) {
        return Map.of(
                "positives",
                rows.observations().scale().reported(rows.figures(cover).amount(POSITIVES)));
    }

    @Override
    public String totalName() {
        return "the rows with " + label;
    }

    @Override
    public String describe(Map<String, String> counts, String rows, String overall) {
        return label + " in " + counts.get("positives") + " of " + rows + " (" + overall + ")";
    }

    @Override
    public String title() {
        return "The rate of " + label;
    }
}

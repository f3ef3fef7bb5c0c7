package org.adit.server.mining.compare;

import org.adit.protocol.condition.Cover;
import org.adit.server.mining.Figures;

/** Groups that a change has spared. If five countries of six fall, none of the five stands out from the others, but the sixth does. */
final class SparedObjective extends SideObjective {
    private final ChangeObjective change;

    SparedObjective(ChangeObjective change) {
        super(change.sides, change.strata, change.dispersion);
        this.change = change;
    }

    @Override
    double score(Figures spared, Figures changed) {
        return change.score(changed, spared);
    }

    @Override
    double testedScore(Cover spared, Cover changed) {
        return change.testedScore(changed, spared);
    }
}

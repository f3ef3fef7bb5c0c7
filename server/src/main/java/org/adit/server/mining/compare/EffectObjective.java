package org.adit.server.mining.compare;

import java.util.List;
import org.adit.protocol.condition.Cover;
import org.adit.server.mining.Figures;

/** Groups in which the treatment's value less the control's is not what it is in the other rows. */
final class EffectObjective extends SideObjective {
    EffectObjective(TwoSides arms, Dispersion dispersion) {
        super(arms, List.of(Cover.ALL), dispersion);
    }

    /** Of a group and all other rows, the smaller is further from the overall effect. */
    @Override
    double score(Figures group, Figures others) {
        return preferred(shiftOf(group).scoreBeyond(shiftOf(others)), group.rows() < others.rows());
    }

    @Override
    double testedScore(Cover group, Cover others) {
        double score = testedShiftOf(group, group).scoreBeyond(testedShiftOf(others, group));
        return metric.averagesOverParts()
                ? score
                : Shift.weaker(score, exactShiftOf(group).scoreBeyond(exactShiftOf(others)));
    }
}

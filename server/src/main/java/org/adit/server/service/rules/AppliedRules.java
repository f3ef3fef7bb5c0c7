package org.adit.server.service.rules;

import java.util.List;
import java.util.Optional;
import org.adit.protocol.TableInfo;
import org.adit.server.mining.objective.IntervalEstimate;
import org.adit.server.mining.objective.Objective;
import org.adit.server.mining.objective.Tally;
import org.adit.server.mining.observation.Observations;
import org.adit.server.mining.rules.validation.Reach;
import org.adit.server.service.compare.Compared;
import org.adit.server.service.search.RuleSet;
import org.adit.server.service.source.ExportedRows;
import org.jspecify.annotations.Nullable;

/** What {@code apply} found: the figures of stored rules on new rows, or those rows with the rules that each meets. */
sealed interface AppliedRules {
    /**
     * The figures of each rule.
     */
    record Measurements(
            String name,
            TableInfo table,
            List<Measured> rules,
            boolean severalTargets,
            Observations observations,
            List<Together> reach)
            implements AppliedRules {}

    /**
     * One rule, which covers {@code rows} out of {@code of}.
     *
     * @param target null if the new table cannot measure it
     */
    record Measured(
            RuleSet.Stored stored,
            Tally rows,
            Tally of,
            @Nullable Objective target,
            Optional<IntervalEstimate> estimate,
            @Nullable Double pValue) {}

    /** Rows, each with 0 or 1 for each rule. */
    record MarkedRows(ExportedRows rows, int rules, Iterable<List<@Nullable Object>> memberships)
            implements AppliedRules {}

    /** What the rules of one target and direction cover together. */
    record Together(Reach reach, Objective target, Tally total) {}

    /** The rules on two sides of the new rows. */
    record OnTwoSides(Compared compared) implements AppliedRules {}
}

package org.adit.server.service.rules;

import java.util.List;
import java.util.Optional;
import org.adit.protocol.TableInfo;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.result.Result;
import org.adit.server.mining.objective.IntervalEstimate;
import org.adit.server.mining.objective.Objective;
import org.adit.server.mining.objective.Tally;
import org.adit.server.mining.observation.Observations;
import org.adit.server.mining.rules.validation.Contrasts;
import org.jspecify.annotations.Nullable;

/**
 * What {@code explain} found about a group of {@code cover} out of {@code rows}.
 *
 * @param where the group's rows among all of the table's
 * @param parts the whole rule, and then the rule without each of its parts
 * @param contrasts what else is typical of the group; empty if that was not asked for
 */
record Explanation(
        String rule,
        Cover where,
        Tally rows,
        Number cover,
        @Nullable Objective target,
        Observations observations,
        TableInfo table,
        List<Part> parts,
        Optional<List<Contrasts.Contrast>> contrasts)
        implements ExplainVerb.Answer {
    @Override
    public Result report() {
        return ExplainReport.of(this);
    }

    /**
     * The rule, or the rule without one part.
     *
     * @param test the part as one condition, if it is one
     * @param adds how much higher the group's value is with the part than without it
     */
    record Part(
            boolean isWhole,
            String text,
            @Nullable Condition test,
            Tally rows,
            Optional<IntervalEstimate> estimate,
            @Nullable Double adds,
            @Nullable Double pValue) {}
}

package org.adit.server.service.search;

import java.util.Optional;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Reporter;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Quoting;
import org.adit.server.mining.objective.Objective;
import org.adit.server.mining.objective.Objectives;
import org.adit.server.mining.observation.Observations;
import org.adit.server.mining.observation.UnitClusters;
import org.adit.server.mining.rules.validation.RepeatedKeys;

/** Suggests {@code --unit} where the rows of a repeating key are alike, and doubts one that has few values. */
public final class UnitWarning {
    private static final int FEW_UNITS = 10;

    private UnitWarning() {}

    /** Returns the key that it warned of. */
    public static Optional<String> give(Observations observations, Objective target, Reporter reporter) {
        return observations.isWeighted()
                ? give(observations, target.label(), target.population(), reporter)
                : warn(RepeatedKeys.find(observations, plain -> target), reporter);
    }

    /** The same for a target as it is written. Of several classes, the first is looked at. */
    public static Optional<String> give(Observations observations, String target, Cover rows, Reporter reporter) {
        try {
            return warn(
                    RepeatedKeys.find(
                            observations,
                            plain -> Objectives.resolve(target, rows, plain, Reporter.SILENT)
                                    .getFirst()),
                    reporter);
        } catch (AditException unfit) {
            // A tree can have more classes than a search.
            if (unfit.code() != ErrorCode.LIMIT && unfit.code() != ErrorCode.BAD_TARGET) {
                throw unfit;
            }
            return Optional.empty();
        }
    }

    /** Without this, an answer of no findings would read as evidence that there are none. */
    public static void giveIfFew(Observations observations, Reporter reporter) {
        observations
                .units()
                .map(UnitClusters::column)
                .filter(unit -> unit.distinct() < FEW_UNITS)
                .ifPresent(unit -> reporter.warn("the unit " + unit.name() + " has only " + unit.distinct()
                        + " values, and so few observations can hardly confirm any group; choose a finer --unit"));
    }

    private static Optional<String> warn(Optional<String> key, Reporter reporter) {
        key.ifPresent(column -> reporter.warn("the rows of one " + column
                + " are alike in the target, so they are no separate observations and findings may be chance; give --unit "
                + Quoting.name(column)));
        return key;
    }
}

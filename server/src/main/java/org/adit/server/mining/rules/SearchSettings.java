package org.adit.server.mining.rules;

import java.util.List;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.condition.Cover;
import org.adit.server.mining.objective.Objective;
import org.adit.server.mining.objective.quality.Quality;

/**
 * The controls of a search.
 *
 * @param width how many rules of a level are extended, or how many a random search has at a time
 * @param depth the most conditions of a rule
 * @param top how many rules are returned
 * @param minCover the fewest rows that a rule may cover
 * @param required the columns that every rule must use
 */
public record SearchSettings(
        Quality quality,
        Direction direction,
        int width,
        int depth,
        int top,
        long minCover,
        List<Extra> extras,
        List<String> required,
        Method method) {
    public SearchSettings(Quality quality, Direction direction, int width, int depth, int top, long minCover) {
        this(quality, direction, width, depth, top, minCover, List.of(), List.of(), Method.PLAIN_BEAM);
    }

    /** The kinds of condition that are used only on request. */
    public enum Extra {
        NOT_EQUAL,
        SET,
        INTERVAL
    }

    public enum Strategy {
        BEAM,
        EXHAUSTIVE,
        ANNEAL,
        GENETIC
    }

    /**
     * A strategy and its controls.
     *
     * @param maxChildren the most extensions of one rule that a beam takes, or 0 for any number
     * @param fullLevels the first levels of a beam, from which every rule is extended
     * @param steps of annealing, or generations
     */
    public record Method(Strategy strategy, int maxChildren, int fullLevels, int steps, long seed) {
        public static final Method PLAIN_BEAM = new Method(Strategy.BEAM, 0, 0, 1, 1);
    }

    public SearchSettings with(Quality otherQuality, int otherWidth, Method otherMethod) {
        return new SearchSettings(
                otherQuality, direction, otherWidth, depth, top, minCover, extras, required, otherMethod);
    }

    /** The required columns that a rule does not use yet. */
    public List<String> lacking(Cover rule) {
        return required.stream()
                .filter(column -> rule.conditions().stream()
                        .noneMatch(condition -> condition.column().equals(column)))
                .toList();
    }

    /** Fails if the quality or a kind of condition cannot be used with the objective. */
    public void requireFit(Objective objective) {
        if (!objective.meets(quality.need())) {
            throw new AditException(
                    ErrorCode.BAD_TARGET,
                    "the quality " + quality.name() + " needs " + quality.need().description() + "; for "
                            + objective.label() + " choose z, wracc or confidence");
        }
        if (!objective.hasAdditiveGain() && (extras.contains(Extra.SET) || extras.contains(Extra.INTERVAL))) {
            throw new AditException(
                    ErrorCode.BAD_TARGET,
                    "the best set or interval cannot be found for " + objective.label()
                            + "; leave them out of --conditions");
        }
    }
}

package org.adit.protocol.primitives;

import java.util.List;
import java.util.Optional;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.condition.Cover;

/** The lanes that a call asks for. Lane 0 always counts the rows, and the added ones follow from 1. Immutable. */
public record Lanes(List<Lane> added) {
    public static final int MAX_ADDED = 32;

    /** The rows alone. */
    public static final Lanes ROWS = of();

    public Lanes {
        added = List.copyOf(added);
        if (added.size() > MAX_ADDED) {
            throw new AditException(
                    ErrorCode.LIMIT, "a call can have " + MAX_ADDED + " lanes beside the rows; ask in several calls");
        }
    }

    public static Lanes of(Lane... added) {
        return new Lanes(List.of(added));
    }

    /** The rows, and a measure as lane 1. */
    public static Lanes of(Measure measure) {
        if (measure instanceof Measure.Sum sum) {
            return of(new Lane(
                    Cover.ALL, List.of(new Lane.Factor(sum.column(), sum.origin())), sum.scale(), sum.shuffle()));
        }
        return measure instanceof Measure.Membership split ? of(Lane.count(split.members())) : ROWS;
    }

    /** The number of lanes, that of the rows included. */
    public int size() {
        return added.size() + 1;
    }

    public Lane get(int lane) {
        return lane == 0 ? Lane.ROWS : added.get(lane - 1);
    }

    /** The measure that asks for the same, if one does. */
    public Optional<Measure> asMeasure() {
        if (added.size() != 1) {
            return added.isEmpty() ? Optional.of(Measure.NONE) : Optional.empty();
        }
        Lane lane = added.get(0);
        if (lane.isCount()) {
            return Optional.of(new Measure.Membership(lane.rows()));
        }
        Lane.Factor factor = lane.factors().get(0);
        return lane.factors().size() == 1 && lane.rows().equals(Cover.ALL)
                ? Optional.of(new Measure.Sum(factor.column(), factor.origin(), lane.scale(), lane.shuffle()))
                : Optional.empty();
    }

    AditException unsupportedBy(Primitives data) {
        return new AditException(
                ErrorCode.BAD_ARGUMENT,
                data.getClass().getName()
                        + " cannot sum these lanes; implement the methods of Primitives that take Lanes");
    }
}

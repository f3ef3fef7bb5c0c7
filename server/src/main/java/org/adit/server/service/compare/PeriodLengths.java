package org.adit.server.service.compare;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.adit.protocol.ColumnType;
import org.adit.protocol.Reporter;
import org.adit.protocol.Value;
import org.adit.server.mining.Amounts;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.ColumnProfile;
import org.adit.server.mining.compare.TwoSides;
import org.adit.server.present.CellFormatter;

/** How long each side lasts by a column of times, in days, or by a column of numbers, in its values. */
record PeriodLengths(Attribute clock, double before, double after) {
    /** Periods whose lengths differ by more than this share are not alike. */
    private static final double TOLERANCE = 0.02;

    /** Nothing for a running number, or if a side has no value. */
    static Optional<PeriodLengths> of(Attribute clock, TwoSides sides) {
        if (clock.column().type() == ColumnType.NUMBER
                && clock.column().distinct() > sides.metric().data().table().rows() / 2) {
            return Optional.empty();
        }
        double[] lengths = Stream.of(sides.first(), sides.second())
                .map(side -> ColumnProfile.of(
                                sides.metric().data(), sides.metric().rowsOf(side), List.of(clock.name()))
                        .getFirst())
                .filter(profile -> profile.min() != null)
                .mapToDouble(profile -> lengthOf(profile, clock.column().type()))
                .toArray();
        return lengths.length < 2 ? Optional.empty() : Optional.of(new PeriodLengths(clock, lengths[0], lengths[1]));
    }

    /** The last value stands for as long a time as the others, so a span of dates counts both ends. */
    private static double lengthOf(ColumnProfile profile, ColumnType type) {
        long values = profile.column().distinct();
        if (type == ColumnType.NUMBER) {
            return (double) values;
        }
        double span = Amounts.of(requireNonNull(profile.max()))
                .subtract(Amounts.of(requireNonNull(profile.min())))
                .doubleValue();
        return type == ColumnType.DATE
                ? span + 1
                : span * values / Math.max(1, values - 1) / Value.Timestamp.MICROS_PER_DAY;
    }

    void warnIfUnequal(Reporter reporter) {
        if (Math.abs(before - after) > TOLERANCE * Math.max(before, after)) {
            reporter.warn("the periods differ in length, with " + spelled(before) + " and " + spelled(after)
                    + (clock.column().type() == ColumnType.NUMBER ? " values of " : " days of ") + clock.name()
                    + ", which alone changes a total; choose periods of one length, or compare the mean");
        }
    }

    private static String spelled(double length) {
        return CellFormatter.amount(length == Math.rint(length) ? (Number) (long) length : (Number) length);
    }
}

package org.adit.server.mining.tree;

import java.util.List;
import java.util.Locale;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ColumnType;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Limits;
import org.adit.protocol.Reporter;
import org.adit.protocol.Value;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.primitives.Axis;
import org.adit.protocol.primitives.Primitives;
import org.adit.server.mining.ColumnProfile;
import org.adit.server.mining.observation.Observations;

/** The rows that have a value of the target, and those values. */
public record Classes(Observations observations, Cover rows, Axis axis) implements Outcome {
    private static final int MAX_NUMBERED_CLASSES = 20;
    private static final int MIN_ROWS_TO_JUDGE = 10;

    /** Warns of rows without a value, and refuses more classes than the limit. */
    public static Classes of(Observations observations, Cover where, ColumnInfo target, Reporter reporter) {
        Cover rows = rowsWithValue(observations, where, target, reporter);
        List<Value> values =
                ColumnProfile.firstValues(observations.table(), rows, target.name(), Limits.MAX_TREE_CLASSES + 1);
        if (values.size() > Limits.MAX_TREE_CLASSES) {
            throw tooMany(target, target.distinct(), observations.table().count(List.of(rows))[0]);
        }
        return new Classes(observations, rows, new Axis(target.name(), values));
    }

    static Cover rowsWithValue(Observations observations, Cover where, ColumnInfo target, Reporter reporter) {
        Primitives data = observations.table();
        Cover weighted = observations.present(where);
        Cover rows =
                target.missing() == 0 ? weighted : weighted.and(Condition.of(target.name(), Operator.IS_NOT_MISSING));
        long[] counts = data.count(List.of(weighted, rows));
        if (counts[1] == 0) {
            throw refusal(target.name() + " has no value in any row of "
                    + data.table().name() + "; choose a target that has");
        }
        if (counts[1] < counts[0]) {
            reporter.warn("left out " + Wording.count(counts[0] - counts[1], "row") + " of "
                    + data.table().name() + " with no value for " + target.name());
        }
        return rows;
    }

    /** Whether a column has fractions, or too many numbers for them to be classes. */
    public static boolean areTooManyNumbers(Observations observations, Cover where, ColumnInfo target) {
        if (target.type() != ColumnType.NUMBER) {
            return false;
        }
        List<Value> values =
                ColumnProfile.firstValues(observations.data(), where, target.name(), MAX_NUMBERED_CLASSES + 1);
        return areNoClasses(
                target, values, rowsOf(observations, where.and(Condition.of(target.name(), Operator.IS_NOT_MISSING))));
    }

    private static long rowsOf(Observations observations, Cover rows) {
        return (observations.scale().isWhole() ? observations.data() : observations.table()).count(List.of(rows))[0];
    }

    private static boolean areNoClasses(ColumnInfo target, List<Value> values, long rows) {
        boolean hardlyRepeats = rows >= MIN_ROWS_TO_JUDGE && 2L * values.size() > rows;
        return hardlyRepeats
                || (target.type().isOrdered()
                        && (values.size() > MAX_NUMBERED_CLASSES
                                || !values.stream().allMatch(Value.Whole.class::isInstance)));
    }

    /**
     * As {@link #of}, but also refuses a target that a tree cannot learn: one with a single class, or with values that
     * hardly repeat.
     */
    public static Classes toLearn(Observations observations, Cover where, ColumnInfo target, Reporter reporter) {
        Classes classes = of(observations, where, target, reporter);
        List<Value> values = classes.axis().starts();
        if (values.size() == 1) {
            throw refusal(target.name() + " has a single class, '"
                    + Wording.shorten(values.getFirst().toString())
                    + "', so there is nothing to tell apart; choose a target that varies");
        }
        long rows = rowsOf(observations, classes.rows());
        if (areNoClasses(target, values, rows)) {
            throw tooMany(target, values.size(), rows);
        }
        return classes;
    }

    private static AditException tooMany(ColumnInfo target, long values, long rows) {
        if (target.type().isOrdered()) {
            return refusal(target.name() + " is "
                    + (target.type() == ColumnType.NUMBER
                            ? "numeric"
                            : "a column of " + target.type().plural()) + " with " + Wording.count(values, "value")
                    + ", and a tree predicts a class or a number; take a part of it, such as its year, or load its file with --type "
                    + target.name() + "=text if they are codes");
        }
        return refusal(target.name() + " has " + Wording.count(values, "value") + " in " + Wording.count(rows, "row")
                + ", like an identifier; choose a target with at most "
                + String.format(Locale.ROOT, "%,d", Limits.MAX_TREE_CLASSES) + " classes that repeat");
    }

    private static AditException refusal(String message) {
        return new AditException(ErrorCode.BAD_TARGET, message);
    }

    @Override
    public Classes within(Observations weighted, Cover part) {
        return new Classes(weighted, part, axis);
    }
}

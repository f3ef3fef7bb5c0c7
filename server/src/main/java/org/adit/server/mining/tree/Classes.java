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

/** The rows that have a value of the target, and those values. */
public record Classes(Cover rows, long count, Axis axis) {
    private static final int MAX_NUMBERED_CLASSES = 20;
    private static final int MIN_ROWS_TO_JUDGE = 10;

    /** Warns of rows without a value, and refuses more classes than the limit. */
    public static Classes of(Primitives data, Cover where, ColumnInfo target, Reporter reporter) {
        Cover rows = target.missing() == 0 ? where : where.and(Condition.of(target.name(), Operator.IS_NOT_MISSING));
        long[] counts = data.count(List.of(where, rows));
        if (counts[1] == 0) {
            throw refusal(target.name() + " has no value in any row of "
                    + data.table().name() + "; choose a target that has");
        }
        List<Value> values = ColumnProfile.firstValues(data, rows, target.name(), Limits.MAX_TREE_CLASSES + 1);
        if (values.size() > Limits.MAX_TREE_CLASSES) {
            throw tooMany(target, target.distinct(), counts[1]);
        }
        if (counts[1] < counts[0]) {
            reporter.warn("left out " + Wording.count(counts[0] - counts[1], "row") + " of "
                    + data.table().name() + " with no value for " + target.name());
        }
        return new Classes(rows, counts[1], new Axis(target.name(), values));
    }

    /**
     * As {@link #of}, but also refuses a target that a tree cannot learn: one with a single class, or with values that
     * hardly repeat.
     */
    public static Classes toLearn(Primitives data, Cover where, ColumnInfo target, Reporter reporter) {
        Classes classes = of(data, where, target, reporter);
        List<Value> values = classes.axis().starts();
        if (values.size() == 1) {
            throw refusal(target.name() + " has a single class, '"
                    + Wording.shorten(values.getFirst().toString())
                    + "', so there is nothing to tell apart; choose a target that varies");
        }
        boolean hardlyRepeats = classes.count() >= MIN_ROWS_TO_JUDGE && 2L * values.size() > classes.count();
        if (hardlyRepeats
                || (target.type().isOrdered()
                        && (values.size() > MAX_NUMBERED_CLASSES
                                || !values.stream().allMatch(Value.Whole.class::isInstance)))) {
            throw tooMany(target, values.size(), classes.count());
        }
        return classes;
    }

    private static AditException tooMany(ColumnInfo target, long values, long rows) {
        if (target.type().isOrdered()) {
            return refusal(target.name() + " is "
                    + (target.type() == ColumnType.NUMBER
                            ? "numeric"
                            : "a column of " + target.type().plural()) + " with " + Wording.count(values, "value")
                    + ", and a tree predicts a class; explain it with adit rules, or load its file with --type "
                    + target.name() + "=text if they are codes");
        }
        return refusal(target.name() + " has " + Wording.count(values, "value") + " in " + Wording.count(rows, "row")
                + ", like an identifier; choose a target with at most "
                + String.format(Locale.ROOT, "%,d", Limits.MAX_TREE_CLASSES) + " classes that repeat");
    }

    private static AditException refusal(String message) {
        return new AditException(ErrorCode.BAD_TARGET, message);
    }

    /** The same classes in some of the rows. */
    Classes within(Cover part, Primitives data) {
        return new Classes(part, data.count(List.of(part))[0], axis);
    }
}

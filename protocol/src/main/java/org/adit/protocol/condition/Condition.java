package org.adit.protocol.condition;

import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.adit.protocol.Value;
import org.jspecify.annotations.Nullable;

/**
 * A test of one column. A missing cell meets only {@code is missing}. {@code toString} gives text that {@link
 * ConditionParser} reads back.
 */
public record Condition(String column, Operator operator, List<Value> values) implements Comparable<Condition> {
    public Condition {
        values = operator.takesList() ? List.copyOf(new TreeSet<>(values)) : List.copyOf(values);
        if (operator.takesList()
                ? values.isEmpty()
                : values.size() != (operator.takesNoValue() ? 0 : operator == Operator.SAMPLE ? 2 : 1)) {
            throw new IllegalArgumentException(operator.symbol() + " cannot take " + values.size() + " values");
        }
    }

    public static Condition of(String column, Operator operator, Value... values) {
        return new Condition(column, operator, List.of(values));
    }

    /** The value of an operator that takes one. */
    public Value value() {
        return values.get(0);
    }

    /** Whether all rows that meet this condition agree on its column. */
    public boolean fixesColumn() {
        return operator == Operator.EQUAL || operator == Operator.IS_MISSING;
    }

    /** True only if every row that meets this condition meets the other, on any table. */
    public boolean implies(Condition other) {
        if (!column.equals(other.column) || !comparesWith(other)) {
            return false;
        }
        if (operator == Operator.EQUAL || operator == Operator.IN) {
            if (other.operator == Operator.IN) {
                return values.stream().allMatch(other::lists);
            }
            if (other.operator == Operator.NOT_EQUAL || other.operator == Operator.NOT_IN) {
                return values.stream().noneMatch(other::lists);
            }
        }
        boolean bothUpper = other.operator.isUpperBound() && (operator.isUpperBound() || operator == Operator.EQUAL);
        boolean bothLower = other.operator.isLowerBound() && (operator.isLowerBound() || operator == Operator.EQUAL);
        if (!bothUpper && !bothLower) {
            return operator == other.operator && values.equals(other.values);
        }
        int order = value().compareTo(other.value());
        if (order == 0) {
            return isStrict() || !other.isStrict();
        }
        return bothUpper == (order < 0);
    }

    /** A date and a timestamp may name the same moment, which only the column's type can tell. Lists are sorted by type. */
    private boolean comparesWith(Condition other) {
        return values.isEmpty()
                || other.values.isEmpty()
                || (haveOneType(values.get(0), other.values.get(other.values.size() - 1))
                        && haveOneType(other.values.get(0), values.get(values.size() - 1)));
    }

    private static boolean haveOneType(Value a, Value b) {
        return a.getClass() == b.getClass() || (a instanceof Value.Numeric && b instanceof Value.Numeric);
    }

    private boolean lists(Value value) {
        return Collections.binarySearch(values, value) >= 0;
    }

    private boolean isStrict() {
        return operator == Operator.BELOW || operator == Operator.ABOVE;
    }

    @Override
    public int compareTo(Condition other) {
        if (this == other) {
            return 0;
        }
        int order = column.compareTo(other.column);
        if (order == 0) {
            order = operator.compareTo(other.operator);
        }
        return order != 0 ? order : compareLists(values, other.values);
    }

    // Written out, as a record's own are slow until the optimising compiler has seen them.
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Condition same
                && operator == same.operator
                && column.equals(same.column)
                && values.equals(same.values);
    }

    @Override
    public int hashCode() {
        return Objects.hash(column, operator, values);
    }

    static <T extends Comparable<T>> int compareLists(List<T> a, List<T> b) {
        for (int i = 0; i < Math.min(a.size(), b.size()); i++) {
            int order = a.get(i).compareTo(b.get(i));
            if (order != 0) {
                return order;
            }
        }
        return Integer.compare(a.size(), b.size());
    }

    @Override
    public String toString() {
        if (operator == Operator.SAMPLE) {
            return "sample(" + values.get(0) + ", " + values.get(1) + ")";
        }
        String test = Quoting.name(column) + " " + operator.symbol();
        if (operator.takesList()) {
            return values.stream().map(Quoting::literal).collect(Collectors.joining(", ", test + " (", ")"));
        }
        return operator.takesNoValue() ? test : test + " " + Quoting.literal(value());
    }
}

package org.adit.server.formula;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.adit.protocol.condition.Operator;

/** The operators and functions of a {@link Formula}. */
public enum Operation {
    EXCEPT("except", 1),
    OR("or", 2),
    AND("and", 3),
    NOT("not", 4),
    EQUAL("=", 5),
    NOT_EQUAL("!=", 5),
    BELOW("<", 5),
    AT_MOST("<=", 5),
    ABOVE(">", 5),
    AT_LEAST(">=", 5),
    IN("in", 5),
    NOT_IN("not in", 5),
    LIKE("like", 5),
    NOT_LIKE("not like", 5),
    IS_MISSING("is missing", 5),
    IS_NOT_MISSING("is not missing", 5),
    ADD("+", 6),
    SUBTRACT("-", 6),
    MULTIPLY("*", 7),
    DIVIDE("/", 7),
    NEGATE("-", 8),
    ABS(1, 1),
    ROUND(1, 2),
    LOG(1, 1),
    LEAST(2, Integer.MAX_VALUE),
    GREATEST(2, Integer.MAX_VALUE),
    COALESCE(2, Integer.MAX_VALUE),
    IF(3, 3),
    YEAR(1, 1),
    QUARTER(1, 1),
    MONTH(1, 1),
    DAY(1, 1),
    WEEKDAY(1, 1),
    HOUR(1, 1),
    DATE(1, 1),
    LOWER(1, 1),
    LENGTH(1, 1),
    LEFT(2, 2),
    SPLIT_PART(3, 3),
    /** Deals values at random into {@link #BUCKETS} buckets, by a seed. */
    BUCKET(2, 2),
    /** Cross-validation deals counted rows with it. See {@link Dealer}. */
    DEAL(4, Integer.MAX_VALUE),
    /** Draws rows, and so can only be a part of a condition that selects them. */
    SAMPLE(2, 2);

    public static final int BUCKETS = 255;
    public static final List<String> WEEKDAYS = List.of("mon", "tue", "wed", "thu", "fri", "sat", "sun");
    /** How tightly a function call, a name or a value binds. */
    static final int TIGHTEST = 9;

    final String symbol;
    final int binding;
    final int fewest;
    final int most;

    Operation(String symbol, int binding) {
        this.symbol = symbol;
        this.binding = binding;
        this.fewest = 1;
        this.most = Integer.MAX_VALUE;
    }

    Operation(int fewest, int most) {
        this.symbol = name().toLowerCase(Locale.ROOT);
        this.binding = TIGHTEST;
        this.fewest = fewest;
        this.most = most;
    }

    static List<String> functionNames() {
        return Stream.of(values())
                .filter(function -> function.isFunction() && function != DEAL)
                .map(function -> function.symbol)
                .toList();
    }

    static Optional<Operation> function(String name) {
        return Stream.of(values())
                .filter(known -> known.isFunction() && known.symbol.equalsIgnoreCase(name))
                .findFirst();
    }

    boolean isFunction() {
        return binding == TIGHTEST;
    }

    /** Whether it tests one value against others, as a condition does. */
    public boolean isTest() {
        return binding == EQUAL.binding;
    }

    /** The same test as the operator of a condition. */
    public Operator asOperator() {
        return Operator.valueOf(name());
    }

    /** Whether it joins conditions, and so needs brackets among others. */
    public boolean joinsConditions() {
        return binding <= AND.binding;
    }
}

package org.adit.server.formula;

import java.time.DayOfWeek;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ColumnType;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Value;
import org.adit.protocol.Wording;

/** Checks the arguments of an operation, gives literals the type of what they meet, and finds the type of the result. */
final class Typing {
    private static final Set<ColumnType> NUMBERS = Set.of(ColumnType.NUMBER);
    private static final Set<ColumnType> TEXT = Set.of(ColumnType.TEXT);
    private static final Set<ColumnType> CONDITIONS = Set.of(ColumnType.BOOLEAN);
    private static final Set<ColumnType> DATES = Set.of(ColumnType.DATE, ColumnType.TIMESTAMP);

    private final Operation operation;
    private final List<Formula> arguments;

    private Typing(Operation operation, List<Formula> arguments) {
        this.operation = operation;
        this.arguments = new ArrayList<>(arguments);
    }

    static Formula.Call call(Operation operation, List<Formula> arguments) {
        if (arguments.size() < operation.fewest || arguments.size() > operation.most) {
            throw new AditException(
                    ErrorCode.SYNTAX,
                    operation.symbol + " takes "
                            + (operation.fewest == operation.most
                                    ? ""
                                    : operation.most == Integer.MAX_VALUE ? "at least " : operation.fewest + " or ")
                            + Wording.count(
                                    operation.most == Integer.MAX_VALUE ? operation.fewest : operation.most, "argument")
                            + ", not " + arguments.size());
        }
        Typing typing = new Typing(operation, arguments);
        ColumnType type = typing.resultType();
        return new Formula.Call(operation, List.copyOf(typing.arguments), type);
    }

    private ColumnType resultType() {
        return switch (operation) {
            case EXCEPT, OR, AND, NOT -> all(CONDITIONS, "conditions", ColumnType.BOOLEAN);
            case EQUAL, NOT_EQUAL, BELOW, AT_MOST, ABOVE, AT_LEAST, IN, NOT_IN -> {
                unify(0);
                yield ColumnType.BOOLEAN;
            }
            case LIKE, NOT_LIKE -> all(Set.of(ColumnType.TEXT, ColumnType.TIME), "text", ColumnType.BOOLEAN);
            case IS_MISSING, IS_NOT_MISSING -> ColumnType.BOOLEAN;
            case ADD, SUBTRACT -> sumOrDifference();
            case MULTIPLY, DIVIDE, NEGATE, ABS, ROUND, LOG -> all(NUMBERS, "numbers", ColumnType.NUMBER);
            case LEAST, GREATEST, COALESCE -> unify(0);
            case IF -> {
                require(0, CONDITIONS, "a condition first");
                yield unify(1);
            }
            case YEAR, QUARTER, MONTH, DAY -> all(DATES, "dates", ColumnType.NUMBER);
            case WEEKDAY -> all(DATES, "dates", ColumnType.TEXT);
            case DATE -> all(DATES, "dates", ColumnType.DATE);
            case HOUR -> all(Set.of(ColumnType.TIMESTAMP, ColumnType.TIME), "times", ColumnType.NUMBER);
            case LOWER -> all(TEXT, "text", ColumnType.TEXT);
            case LENGTH -> all(TEXT, "text", ColumnType.NUMBER);
            case LEFT, SPLIT_PART -> {
                IntStream.range(0, arguments.size() - 1).forEach(position -> require(position, TEXT, "text"));
                require(arguments.size() - 1, NUMBERS, "a number last");
                yield ColumnType.TEXT;
            }
            case BUCKET -> {
                require(1, NUMBERS, "a number as the seed");
                yield ColumnType.NUMBER;
            }
            case DEAL -> {
                IntStream.range(0, 3).forEach(position -> require(position, NUMBERS, "three numbers first"));
                yield ColumnType.NUMBER;
            }
            case SAMPLE -> all(NUMBERS, "numbers", ColumnType.BOOLEAN);
        };
    }

    private ColumnType sumOrDifference() {
        ColumnType left = arguments.getFirst().type();
        ColumnType right = arguments.getLast().type();
        if (DATES.contains(left) && right == ColumnType.NUMBER) {
            return left;
        }
        if (operation == Operation.SUBTRACT
                && (DATES.contains(left) || DATES.contains(right) || left == ColumnType.TIME)) {
            unify(0);
            return ColumnType.NUMBER;
        }
        return all(NUMBERS, "numbers", ColumnType.NUMBER);
    }

    private ColumnType all(Set<ColumnType> allowed, String needed, ColumnType result) {
        IntStream.range(0, arguments.size()).forEach(position -> require(position, allowed, needed));
        return result;
    }

    private void require(int position, Set<ColumnType> allowed, String needed) {
        if (allowed.equals(DATES)
                && arguments.get(position) instanceof Formula.Constant text
                && text.type() == ColumnType.TEXT) {
            arguments.set(position, converted(text, ColumnType.TIMESTAMP, "the argument"));
        }
        Formula argument = arguments.get(position);
        if (!allowed.contains(argument.type())) {
            throw mismatch(operation.symbol + " needs " + needed + ", and " + describe(argument));
        }
    }

    /** Gives the arguments from a position on one type. Dates may meet timestamps. */
    private ColumnType unify(int from) {
        List<Formula> parts = arguments.subList(from, arguments.size());
        Formula leader = parts.stream()
                .filter(part -> !(part instanceof Formula.Constant))
                .findFirst()
                .orElse(parts.getFirst());
        ColumnType type = leader.type();
        for (int at = 0; at < parts.size(); at++) {
            Formula part = parts.get(at);
            if (part instanceof Formula.Constant constant
                    && (constant.type() == ColumnType.TEXT || constant.type() != type)) {
                // In the order of text 9 comes after 50, which nobody means by a bare number.
                if (constant.type() == ColumnType.NUMBER && type != ColumnType.BOOLEAN) {
                    throw mismatch(
                            describe(leader) + ", and " + constant + " is a number; put text and times in quotes");
                }
                parts.set(
                        at,
                        leader instanceof Formula.Call call
                                        && call.operation() == Operation.WEEKDAY
                                        && operation.isTest()
                                ? weekday(constant)
                                : converted(constant, leader.type(), leader.toString()));
            } else if (DATES.contains(type) && DATES.contains(part.type())) {
                type = type == part.type() ? type : ColumnType.TIMESTAMP;
            } else if (part.type() != type) {
                throw mismatch(describe(leader) + ", and " + describe(part));
            }
        }
        return type;
    }

    private static Formula converted(Formula.Constant constant, ColumnType type, String other) {
        return new Formula.Constant(
                new ColumnInfo(Wording.shorten(other), type, 0, 0)
                        .parse(constant.value().toString()),
                type);
    }

    private Formula weekday(Formula.Constant typed) {
        String name = typed.value().toString().toUpperCase(Locale.ROOT);
        if (!EnumSet.of(Operation.EQUAL, Operation.NOT_EQUAL, Operation.IN, Operation.NOT_IN)
                .contains(operation)) {
            throw mismatch("weekdays are names, which have no order; list them, as in: in ('sat', 'sun')");
        }
        return Stream.of(DayOfWeek.values())
                .filter(day -> name.length() >= 3 && day.name().startsWith(name))
                .findFirst()
                .map(day -> new Formula.Constant(Value.of(Operation.WEEKDAYS.get(day.getValue() - 1)), ColumnType.TEXT))
                .orElseThrow(
                        () -> mismatch(Wording.shorten(typed.toString()) + " is no weekday; write 'mon' to 'sun'"));
    }

    private static String describe(Formula formula) {
        return Wording.shorten(formula.toString()) + " holds " + formula.type().plural();
    }

    private static AditException mismatch(String problem) {
        return new AditException(ErrorCode.TYPE_MISMATCH, problem);
    }
}

package org.adit.server.formula;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnType;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Value;
import org.jspecify.annotations.Nullable;

/** Turns a formula into a function of a row. A missing operand gives a missing value, except where SQL's logic knows better. */
public final class Evaluator {
    private static final Value TRUE = Value.of("true");
    private static final Value FALSE = Value.of("false");
    private static final List<Value> WEEKDAYS =
            Operation.WEEKDAYS.stream().map(Value::of).toList();
    private static final int THURSDAY = 3;
    private static final long MICROS_PER_HOUR = 3_600_000_000L;

    private final List<String> columns;

    private Evaluator(List<String> columns) {
        this.columns = columns;
    }

    /** The row has the values of the formula's {@link Formula#columns}, in their order. */
    public static RowFunction of(Formula formula) {
        return new Evaluator(formula.columns()).compile(formula);
    }

    private RowFunction compile(Formula formula) {
        return switch (formula) {
            case Formula.Constant constant -> row -> constant.value();
            case Formula.Column column -> {
                int position = columns.indexOf(column.name());
                yield row -> row[position];
            }
            case Formula.Call call ->
                compile(call, call.arguments().stream().map(this::compile).toList());
        };
    }

    private static RowFunction compile(Formula.Call call, List<RowFunction> parts) {
        RowFunction first = parts.getFirst();
        RowFunction last = parts.getLast();
        return switch (call.operation()) {
            case AND -> row -> either(FALSE, first.of(row), last.of(row));
            case OR -> row -> either(TRUE, first.of(row), last.of(row));
            case EXCEPT -> row -> either(FALSE, first.of(row), truth(!TRUE.equals(last.of(row))));
            case NOT -> unary(first, value -> truth(value.equals(FALSE)));
            case IS_MISSING -> row -> truth(first.of(row) == null);
            case IS_NOT_MISSING -> row -> truth(first.of(row) != null);
            case EQUAL -> comparing(first, last, order -> order == 0);
            case NOT_EQUAL -> comparing(first, last, order -> order != 0);
            case BELOW -> comparing(first, last, order -> order < 0);
            case AT_MOST -> comparing(first, last, order -> order <= 0);
            case ABOVE -> comparing(first, last, order -> order > 0);
            case AT_LEAST -> comparing(first, last, order -> order >= 0);
            case IN, NOT_IN ->
                ofAll(
                        parts,
                        values -> truth(values.stream()
                                        .skip(1)
                                        .anyMatch(value -> Arithmetic.compare(values.getFirst(), value) == 0)
                                == (call.operation() == Operation.IN)));
            case LIKE, NOT_LIKE ->
                binary(
                        first,
                        last,
                        (text, pattern) -> truth(new LikePattern(pattern.toString())
                                        .matches(text, call.first().type())
                                == (call.operation() == Operation.LIKE)));
            case ADD -> binary(first, last, (left, right) -> Arithmetic.add(left, (Value.Numeric) right));
            case SUBTRACT -> binary(first, last, Arithmetic::subtract);
            case MULTIPLY -> binary(first, last, Arithmetic::multiply);
            case DIVIDE ->
                binary(
                        first,
                        last,
                        (left, right) -> Arithmetic.toDouble(right) == 0
                                ? null
                                : Arithmetic.number(Arithmetic.toDouble(left) / Arithmetic.toDouble(right)));
            case NEGATE -> unary(first, value -> Arithmetic.negate((Value.Numeric) value));
            case ABS ->
                unary(
                        first,
                        value -> Arithmetic.toDouble(value) < 0 ? Arithmetic.negate((Value.Numeric) value) : value);
            case ROUND ->
                binary(
                        first,
                        last,
                        (value, decimals) -> Arithmetic.round(
                                (Value.Numeric) value, parts.size() == 1 ? 0 : Arithmetic.toDouble(decimals)));
            // StrictMath gives the same last digit on every machine of a cluster.
            case LOG ->
                unary(
                        first,
                        value -> Arithmetic.toDouble(value) > 0
                                ? Value.of(StrictMath.log(Arithmetic.toDouble(value)))
                                : null);
            case LEAST -> as(call.type(), ofAll(parts, values -> Collections.min(values, Arithmetic::compare)));
            case GREATEST -> as(call.type(), ofAll(parts, values -> Collections.max(values, Arithmetic::compare)));
            case COALESCE -> as(call.type(), row -> firstPresent(parts, row));
            case IF ->
                as(call.type(), row -> {
                    Value test = first.of(row);
                    return test == null
                            ? null
                            : parts.get(test.equals(TRUE) ? 1 : 2).of(row);
                });
            case YEAR -> ofDate(first, LocalDate::getYear);
            case QUARTER -> ofDate(first, date -> (date.getMonthValue() + 2) / 3);
            case MONTH -> ofDate(first, LocalDate::getMonthValue);
            case DAY -> ofDate(first, LocalDate::getDayOfMonth);
            case WEEKDAY ->
                unary(
                        first,
                        time -> WEEKDAYS.get(Math.floorMod(Arithmetic.epochDay(time) + THURSDAY, WEEKDAYS.size())));
            case HOUR ->
                unary(
                        first,
                        time -> Value.of(Math.floorMod(Arithmetic.micros(time), Value.Timestamp.MICROS_PER_DAY)
                                / MICROS_PER_HOUR));
            case DATE -> unary(first, time -> new Value.Date(Arithmetic.epochDay(time)));
            case LOWER -> unary(first, text -> Value.of(text.toString().toLowerCase(Locale.ROOT)));
            case LENGTH ->
                unary(first, text -> Value.of(text.toString().codePoints().count()));
            case LEFT ->
                binary(
                        first,
                        last,
                        (text, count) -> text(text.toString()
                                .codePoints()
                                .limit((long) Math.max(0, Arithmetic.toDouble(count)))
                                .mapToObj(Character::toString)
                                .collect(Collectors.joining())));
            case SPLIT_PART ->
                ofAll(
                        parts,
                        values -> splitPart(
                                values.get(0).toString(), values.get(1).toString(), (long)
                                        Arithmetic.toDouble(values.get(2))));
            case BUCKET -> binary(first, last, Evaluator::bucket);
            case DEAL ->
                row -> {
                    List<@Nullable Value> arguments = new ArrayList<>();
                    parts.forEach(part -> arguments.add(part.of(row)));
                    return Dealer.deal(arguments);
                };
            case SAMPLE ->
                throw new AditException(
                        ErrorCode.SYNTAX,
                        "sample draws rows, so it can only stand beside and, or and except in a condition that selects them");
        };
    }

    private static Value truth(boolean holds) {
        return holds ? TRUE : FALSE;
    }

    /** One operand settles the result if it is {@code deciding}, even if the other is missing. */
    private static @Nullable Value either(Value deciding, @Nullable Value left, @Nullable Value right) {
        return deciding.equals(left) || deciding.equals(right) ? deciding : left == null ? null : right;
    }

    private static RowFunction unary(RowFunction operand, Function<Value, @Nullable Value> operation) {
        return row -> {
            Value value = operand.of(row);
            return value == null ? null : operation.apply(value);
        };
    }

    private static RowFunction binary(
            RowFunction first, RowFunction second, BiFunction<Value, Value, @Nullable Value> operation) {
        return row -> {
            Value left = first.of(row);
            Value right = second.of(row);
            return left == null || right == null ? null : operation.apply(left, right);
        };
    }

    private static RowFunction ofAll(List<RowFunction> operands, Function<List<Value>, @Nullable Value> operation) {
        return row -> {
            List<Value> values = new ArrayList<>(operands.size());
            for (RowFunction operand : operands) {
                Value value = operand.of(row);
                if (value == null) {
                    return null;
                }
                values.add(value);
            }
            return operation.apply(values);
        };
    }

    private static @Nullable Value firstPresent(List<RowFunction> operands, @Nullable Value[] row) {
        for (RowFunction operand : operands) {
            Value value = operand.of(row);
            if (value != null) {
                return value;
            }
        }
        return null;
    }

    private static RowFunction comparing(RowFunction first, RowFunction second, IntPredicate test) {
        return binary(first, second, (left, right) -> truth(test.test(Arithmetic.compare(left, right))));
    }

    private static RowFunction ofDate(RowFunction time, ToIntFunction<LocalDate> part) {
        return unary(time, value -> Value.of(part.applyAsInt(LocalDate.ofEpochDay(Arithmetic.epochDay(value)))));
    }

    /** Makes a timestamp of a date that was chosen among timestamps, and a missing value of empty text. */
    private static RowFunction as(ColumnType type, RowFunction choice) {
        return switch (type) {
            case TIMESTAMP -> unary(choice, time -> new Value.Timestamp(Arithmetic.micros(time)));
            case TEXT -> unary(choice, value -> text(value.toString()));
            default -> choice;
        };
    }

    /** Text is trimmed and never empty, as that of a file is. */
    private static @Nullable Value text(String text) {
        return text.isBlank() ? null : Value.of(text.strip());
    }

    /** Parts are numbered from 1, or from -1 at the end. */
    private static @Nullable Value splitPart(String text, String separator, long number) {
        String[] parts = separator.isEmpty() ? new String[] {text} : text.split(Pattern.quote(separator), -1);
        long index = number < 0 ? parts.length + number : number - 1;
        return index < 0 || index >= parts.length ? null : text(parts[(int) index]);
    }

    private static Value bucket(Value value, Value seed) {
        long hash = (long) Arithmetic.toDouble(seed);
        String text = value.toString();
        for (int at = 0; at < text.length(); at++) {
            hash = (Long.rotateLeft(hash, 23) ^ text.charAt(at)) * 0x9e3779b97f4a7c15L + 1;
        }
        return Value.of(new SplittableRandom(hash).nextInt(Operation.BUCKETS));
    }
}

package org.adit.protocol.wire;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Value;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Quoting;
import org.jspecify.annotations.Nullable;

/** A parsed expression. {@code toString} gives text that parses back to it, whatever its strings hold. */
public sealed interface Expression {
    Expression NIL = new Literal(null);

    /** A literal or a list for null, a string, a boolean, a number, a {@link Value} or a list of these. */
    static Expression of(@Nullable Object value) {
        if (value instanceof Expression expression) {
            return expression;
        }
        if (value instanceof List<?> list) {
            return new Items(list.stream().map(Expression::of).toList());
        }
        if (value == null || value instanceof Boolean || value instanceof Value) {
            return new Literal(value);
        }
        if (value instanceof Long || value instanceof Integer || value instanceof Short || value instanceof Byte) {
            return new Literal(Value.of(((Number) value).longValue()));
        }
        if (value instanceof LocalDate || value instanceof LocalDateTime) {
            return of(value.toString());
        }
        Optional<Value.Numeric> number =
                value instanceof Number ? Value.parseNumber(value.toString()) : Optional.empty();
        return new Literal(number.isPresent() ? number.get() : Value.of(value.toString()));
    }

    static Call call(String function, @Nullable Object... arguments) {
        List<Expression> parsed = new ArrayList<>();
        for (Object argument : arguments) {
            parsed.add(of(argument));
        }
        return new Call(function, parsed, Map.of());
    }

    private static String checked(String name) {
        if (!StatementParser.isName(name)) {
            throw new AditException(
                    ErrorCode.SYNTAX, "'" + Wording.shorten(name) + "' is not a name; use letters, digits and _");
        }
        return name;
    }

    private static String quote(String text) {
        return '"' + Quoting.escapeControls(text.replace("\\", "\\\\").replace("\"", "\\\"")) + '"';
    }

    /** Null for {@code nil}, a {@link Boolean} or a {@link Value}. */
    record Literal(@Nullable Object value) implements Expression {
        @Override
        public String toString() {
            boolean bare = value instanceof Boolean || (value instanceof Value.Numeric number && number.isFinite());
            return value == null ? "nil" : bare ? value.toString() : quote(value.toString());
        }
    }

    /** A list in square brackets. */
    record Items(List<Expression> items) implements Expression {
        @Override
        public String toString() {
            return items.toString();
        }
    }

    /** A temporary, a table, or a function without arguments. */
    record Name(String name) implements Expression {
        public Name {
            name = checked(name);
        }

        @Override
        public String toString() {
            return name;
        }
    }

    /** {@code x.name}: a column of a table, or else a call. In quotes it is always a column. */
    record Member(Expression owner, String name, boolean quoted) implements Expression {
        @Override
        public String toString() {
            return owner + "." + (quoted ? quote(name) : checked(name));
        }
    }

    /** {@code f(x, y, option: z)}, which may also have been written {@code x.f(y, option: z)}. */
    record Call(String function, List<Expression> arguments, Map<String, Expression> options) implements Expression {
        public Call {
            function = checked(function);
            options.keySet().forEach(Expression::checked);
        }

        @Override
        public String toString() {
            StringJoiner text = new StringJoiner(", ", function + "(", ")");
            arguments.forEach(argument -> text.add(argument.toString()));
            options.forEach((name, value) -> text.add(name + ": " + value));
            return text.toString();
        }
    }
}

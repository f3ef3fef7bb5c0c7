package org.adit.server.mining.objective;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ColumnType;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Value;
import org.adit.protocol.Wording;
import org.adit.protocol.primitives.Primitives;
import org.adit.server.formula.Formula;
import org.adit.server.formula.Formulas;
import org.adit.server.formula.Operation;
import org.adit.server.mining.Amounts;

/**
 * A figure of many rows in a target, such as {@code sum(a)} or {@code quantile(x, 0.9)}.
 *
 * @param function in lower case
 * @param end where the target's text goes on after it
 */
record Aggregate(String function, List<Formula> arguments, int end, Primitives data) {
    private static final Pattern OPENING =
            Pattern.compile("(?i)\\s*+(sum|mean|avg|median|quantile|corr|p\\d{1,9}(?:\\.\\d{1,9})?)\\s*+\\(");

    /** The one that is the whole target. */
    static Optional<Aggregate> of(TargetText target) {
        return at(target, 0).filter(call -> call.end == target.text().length());
    }

    /** The one that starts at a position. A column of the same name wins. */
    static Optional<Aggregate> at(TargetText target, int position) {
        String text = target.text();
        Matcher opening = OPENING.matcher(text).region(position, text.length());
        if (!opening.lookingAt()
                || target.data().table().columnNames().stream()
                        .anyMatch(name -> name.length() >= opening.end() - opening.start(1)
                                && text.regionMatches(true, opening.start(1), name, 0, name.length()))) {
            return Optional.empty();
        }
        List<Formula> arguments = new ArrayList<>();
        int start = opening.end();
        char quote = 0;
        for (int at = start, depth = 0; at < text.length(); at++) {
            char c = text.charAt(at);
            if (quote != 0 || c == '\'' || c == '"') {
                quote = quote == 0 ? c : c == quote ? 0 : quote;
            } else if (depth == 0 && (c == ',' || c == ')')) {
                // Spaces stand in for the text before it, so that an error's position is that in the whole target.
                arguments.add(Formulas.parse(" ".repeat(start) + text.substring(start, at), target.data()));
                start = at + 1;
                if (c == ')') {
                    return Optional.of(
                            new Aggregate(opening.group(1).toLowerCase(Locale.ROOT), arguments, start, target.data()));
                }
            } else {
                depth += c == '(' ? 1 : c == ')' ? -1 : 0;
            }
        }
        throw new AditException(
                ErrorCode.SYNTAX,
                "cannot read the target at character " + opening.end() + ": this bracket is never closed");
    }

    String label() {
        return function + arguments.stream().map(Formula::toString).collect(Collectors.joining(", ", "(", ")"));
    }

    /** What a sum adds up, as in "12% of the total cost". */
    String totalName() {
        Formula argument = arguments.getFirst();
        return argument instanceof Formula.Constant
                ? "all rows"
                : (argument.type() == ColumnType.BOOLEAN ? "the rows with " : "the total ")
                        + (argument instanceof Formula.Column column ? column.name() : argument);
    }

    void requireArguments(int count) {
        if (arguments.size() != count) {
            throw new AditException(
                    ErrorCode.SYNTAX,
                    function + " takes " + Wording.count(count, "argument") + ", not " + arguments.size());
        }
    }

    /** The column that holds an argument. A condition counts as 1 where it holds, and 0 where not. */
    ColumnInfo numbers(int position) {
        Formula argument = arguments.get(position);
        if (argument.type() == ColumnType.BOOLEAN) {
            return Formulas.column(
                    Formula.Call.of(
                            Operation.IF,
                            argument,
                            new Formula.Constant(Value.of(1), ColumnType.NUMBER),
                            new Formula.Constant(Value.of(0), ColumnType.NUMBER)),
                    data);
        }
        if (argument.type() != ColumnType.NUMBER) {
            throw new AditException(
                    ErrorCode.TYPE_MISMATCH,
                    function + " needs numbers or a condition, and " + Wording.shorten(argument.toString()) + " holds "
                            + argument.type().plural());
        }
        return Formulas.column(argument, data);
    }

    BigDecimal constant(int position) {
        if (arguments.get(position) instanceof Formula.Constant constant
                && constant.value() instanceof Value.Numeric number
                && number.isFinite()) {
            return Amounts.of(number);
        }
        throw new AditException(
                ErrorCode.TYPE_MISMATCH,
                function + " needs a plain number as argument " + (position + 1) + ", not "
                        + Wording.shorten(arguments.get(position).toString()));
    }
}

package org.adit.server.formula;

import java.util.List;
import java.util.stream.Collectors;
import org.adit.protocol.ColumnType;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Quoting;

/**
 * An expression whose types have been checked. A condition is one of the type boolean. {@code toString} gives a canonical
 * text that {@link FormulaParser} reads back, and which names the derived column of a formula that has no other name.
 */
public sealed interface Formula {
    ColumnType type();

    /** The columns that it reads, in the order of their first use. */
    default List<String> columns() {
        return switch (this) {
            case Column column -> List.of(column.name());
            case Constant constant -> List.of();
            case Call call ->
                call.arguments().stream()
                        .flatMap(argument -> argument.columns().stream())
                        .distinct()
                        .toList();
        };
    }

    record Column(String name, ColumnType type) implements Formula {
        @Override
        public String toString() {
            return Quoting.name(name);
        }
    }

    record Constant(Value value, ColumnType type) implements Formula {
        @Override
        public String toString() {
            return type == ColumnType.BOOLEAN ? value.toString() : Quoting.literal(value);
        }
    }

    record Call(Operation operation, List<Formula> arguments, ColumnType type) implements Formula {
        /** Fails if the arguments do not fit. */
        public static Call of(Operation operation, Formula... arguments) {
            return Typing.call(operation, List.of(arguments));
        }

        public Formula first() {
            return arguments.getFirst();
        }

        @Override
        public String toString() {
            String symbol = operation.symbol;
            if (operation.isFunction()) {
                return symbol + listed(arguments);
            }
            return switch (operation) {
                case NOT -> "not (" + first() + ")";
                case NEGATE -> "-" + operand(first(), true);
                case IS_MISSING, IS_NOT_MISSING -> operand(first(), true) + " " + symbol;
                case IN, NOT_IN ->
                    operand(first(), true) + " " + symbol + " " + listed(arguments.subList(1, arguments.size()));
                default ->
                    operand(first(), operation.isTest()) + " " + symbol + " " + operand(arguments.getLast(), true);
            };
        }

        private static String listed(List<Formula> formulas) {
            return formulas.stream().map(Formula::toString).collect(Collectors.joining(", ", "(", ")"));
        }

        private String operand(Formula operand, boolean mustBindTighter) {
            int binding = operand instanceof Call call ? call.operation.binding : Operation.TIGHTEST;
            return binding < operation.binding + (mustBindTighter ? 1 : 0) ? "(" + operand + ")" : operand.toString();
        }
    }
}

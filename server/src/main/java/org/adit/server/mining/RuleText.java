package org.adit.server.mining;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.adit.protocol.ColumnType;
import org.adit.protocol.TableInfo;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.condition.Quoting;
import org.adit.server.formula.Formula;
import org.adit.server.formula.Formulas;

/** Writes a rule for people. */
public final class RuleText {
    private RuleText() {}

    /** Its conditions in the order of the table's columns. */
    public static List<Condition> inTableOrder(Cover rule, TableInfo table) {
        List<String> order = table.columnNames();
        return rule.conditions().stream()
                .sorted(Comparator.comparingInt(condition -> order.indexOf(condition.column())))
                .toList();
    }

    /** Text that {@code --where} reads back. Two bounds on a column are joined by {@code between}. */
    public static String of(Cover rule, TableInfo table) {
        List<String> parts = new ArrayList<>();
        Condition last = null;
        for (Condition condition : inTableOrder(rule, table)) {
            if (last != null
                    && last.column().equals(condition.column())
                    && last.operator() == Operator.AT_LEAST
                    && condition.operator() == Operator.AT_MOST) {
                parts.set(
                        parts.size() - 1,
                        name(condition.column(), table)
                                + (last.value().equals(condition.value())
                                        ? " = "
                                        : " between " + Quoting.literal(last.value()) + " and ")
                                + Quoting.literal(condition.value()));
            } else {
                parts.add(of(condition, table));
            }
            last = condition;
        }
        rule.combinations().forEach(combination -> parts.add(of(combination, table)));
        return parts.isEmpty() ? rule.toString() : String.join(" and ", parts);
    }

    /** A cover in its own order, as {@link Cover#toString} has it, with derived columns written as their formulas. */
    public static String canonical(Cover cover, TableInfo table) {
        return cover.equals(Cover.ALL)
                ? cover.toString()
                : Stream.concat(
                                cover.conditions().stream().map(condition -> of(condition, table)),
                                cover.combinations().stream().map(combination -> of(combination, table)))
                        .collect(Collectors.joining(" and "));
    }

    private static String of(Cover.Combination combination, TableInfo table) {
        Function<List<Cover>, String> anyOf = covers ->
                covers.stream().map(cover -> canonical(cover, table)).collect(Collectors.joining(" or ", "(", ")"));
        return combination.excluded().isEmpty()
                ? anyOf.apply(combination.included())
                : "(" + anyOf.apply(combination.included()) + " except " + anyOf.apply(combination.excluded()) + ")";
    }

    public static String of(Condition condition, TableInfo table) {
        String column = condition.column();
        Formula.Call formula = Formulas.spelledBy(column, table).orElse(null);
        if (formula == null) {
            return condition.toString();
        }
        if (formula.type() == ColumnType.BOOLEAN && condition.operator() == Operator.EQUAL) {
            return condition.value().toString().equals("false")
                    ? "not (" + column + ")"
                    : formula.operation().joinsConditions() ? "(" + column + ")" : column;
        }
        return name(column, table)
                + condition.toString().substring(Quoting.name(column).length());
    }

    /** A column as the subject of a test. */
    public static String name(String column, TableInfo table) {
        return Formulas.spelledBy(column, table)
                .map(formula -> formula.type() == ColumnType.BOOLEAN ? "(" + column + ")" : column)
                .orElse(Quoting.name(column));
    }
}

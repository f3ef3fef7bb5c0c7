package org.adit.server.mining;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.adit.protocol.TableInfo;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.condition.Quoting;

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
                        Quoting.name(condition.column())
                                + (last.value().equals(condition.value())
                                        ? " = "
                                        : " between " + Quoting.literal(last.value()) + " and ")
                                + Quoting.literal(condition.value()));
            } else {
                parts.add(condition.toString());
            }
            last = condition;
        }
        rule.combinations().forEach(combination -> parts.add(combination.toString()));
        return parts.isEmpty() ? rule.toString() : String.join(" and ", parts);
    }
}

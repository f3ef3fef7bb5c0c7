package org.adit.server.formula;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ColumnType;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.TableInfo;
import org.adit.protocol.Value;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.ConditionParser;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.primitives.Primitives;

/** Reads what users write as columns and covers of a table, and derives the columns that those need. */
public final class Formulas {
    private static final Value TRUE = Value.of("true");
    /** Text without any of these is a plain condition, whose own parser explains its mistakes best. */
    private static final Pattern BEYOND_PLAIN = Pattern.compile("(?is).*([-+*/]|\\bnot\\b|\\w\\s*\\().*");

    private Formulas() {}

    public static Map<String, Formula> definitions(Primitives data) {
        return data instanceof Derivable table ? table.definitions() : Map.of();
    }

    public static boolean canDerive(Primitives data) {
        return data instanceof Derivable table && table.canDerive();
    }

    /** Whether a column is named by its own formula. */
    public static boolean isUnnamed(String column, Map<String, Formula> definitions) {
        return definitions.get(column) instanceof Formula.Call call
                && call.toString().equals(column);
    }

    public static Formula parse(String text, Primitives data) {
        Map<String, Formula> definitions = definitions(data);
        return FormulaParser.parse(
                text,
                data.table(),
                definitions.keySet().stream()
                        .filter(name -> isUnnamed(name, definitions))
                        .collect(Collectors.toSet()));
    }

    public static ColumnInfo column(String text, Primitives data) {
        return column(parse(text, data), data);
    }

    /** The column that holds a formula's values. */
    public static ColumnInfo column(Formula formula, Primitives data) {
        return columns(List.of(formula), data).getFirst();
    }

    public static List<ColumnInfo> columns(List<Formula> formulas, Primitives data) {
        Map<String, Formula> absent = new LinkedHashMap<>();
        formulas.stream()
                .filter(formula -> data.table().findColumn(nameOf(formula)).isEmpty())
                .forEach(formula -> absent.put(nameOf(formula), formula));
        derive(absent, data);
        return formulas.stream()
                .map(formula -> data.table().column(nameOf(formula)))
                .toList();
    }

    private static String nameOf(Formula formula) {
        return formula instanceof Formula.Column column ? column.name() : formula.toString();
    }

    public static void derive(Map<String, Formula> columns, Primitives data) {
        if (columns.isEmpty()) {
            return;
        }
        if (!(data instanceof Derivable table && table.canDerive())) {
            throw new AditException(
                    ErrorCode.BAD_ARGUMENT,
                    Wording.shorten(columns.keySet().iterator().next())
                            + " must be computed where the table is; run the whole command there, or store the column with load --derive");
        }
        table.derive(columns);
    }

    /** The table's own columns that these are made of. */
    public static Set<String> inputsOf(Collection<String> columns, Primitives data) {
        Set<String> inputs = new LinkedHashSet<>(dependenciesOf(columns, data));
        inputs.removeAll(definitions(data).keySet());
        return inputs;
    }

    public static Map<String, Set<String>> storedInputs(Primitives data) {
        return data instanceof Derivable table ? table.storedInputs() : Map.of();
    }

    /** The same as {@link #inputsOf}, but followed through the columns that were derived before the table was stored. */
    public static Set<String> originsOf(Collection<String> columns, Primitives data) {
        Set<String> origins = inputsOf(columns, data);
        List.copyOf(storedInputs(data).entrySet()).reversed().forEach(stored -> {
            if (origins.remove(stored.getKey())) {
                origins.addAll(stored.getValue());
            }
        });
        return origins;
    }

    /** These columns, and all that they are derived from. */
    public static Set<String> dependenciesOf(Collection<String> columns, Primitives data) {
        Set<String> all = new LinkedHashSet<>(columns);
        List.copyOf(definitions(data).entrySet()).reversed().forEach(definition -> {
            if (all.contains(definition.getKey())) {
                all.addAll(definition.getValue().columns());
            }
        });
        return all;
    }

    /** The rows that meet a condition. A plain condition keeps its meaning, so it is tried first. */
    public static Cover cover(String text, Primitives data) {
        AditException plain;
        try {
            return ConditionParser.parse(text, data.table());
        } catch (AditException notPlain) {
            plain = notPlain;
        }
        Formula formula;
        try {
            formula = parse(text, data);
        } catch (AditException neither) {
            boolean comparesColumns = String.valueOf(plain.getMessage()).contains("is a column");
            throw plain.code() != ErrorCode.LIMIT
                            && (comparesColumns
                                    || BEYOND_PLAIN
                                            .matcher(text.replaceAll(
                                                    "'[^']*+'|\"[^\"]*+\"|(?i)\\b(not )?(in|like)\\b", ""))
                                            .matches())
                    ? neither
                    : plain;
        }
        if (formula.type() != ColumnType.BOOLEAN) {
            throw formula instanceof Formula.Call
                    ? new AditException(
                            ErrorCode.TYPE_MISMATCH,
                            Wording.shorten(formula.toString()) + " holds "
                                    + formula.type().plural() + " and is no condition; compare it with something")
                    : plain;
        }
        return cover(formula, data);
    }

    /** A test against values becomes a condition on the tested column. Any other becomes a column of booleans. */
    public static Cover cover(Formula condition, Primitives data) {
        if (condition instanceof Formula.Constant constant) {
            return constant.value().equals(TRUE) ? Cover.ALL : Cover.ALL.difference(Cover.ALL);
        }
        if (condition instanceof Formula.Call call) {
            Operation operation = call.operation();
            if (operation == Operation.SAMPLE) {
                return ConditionParser.parse(call.toString(), data.table());
            }
            if (operation == Operation.AND || operation == Operation.OR || operation == Operation.EXCEPT) {
                Cover left = cover(call.first(), data);
                Cover right = cover(call.arguments().getLast(), data);
                return operation == Operation.AND
                        ? left.semijoin(right)
                        : operation == Operation.OR ? Cover.union(List.of(left, right)) : left.difference(right);
            }
            List<Formula> others = call.arguments().subList(1, call.arguments().size());
            if (operation.isTest() && others.stream().allMatch(Formula.Constant.class::isInstance)) {
                return Cover.select(new Condition(
                        column(call.first(), data).name(),
                        operation.asOperator(),
                        others.stream()
                                .map(value -> ((Formula.Constant) value).value())
                                .toList()));
            }
        }
        return Cover.select(Condition.of(column(condition, data).name(), Operator.EQUAL, TRUE));
    }

    /** The formula that a column's name spells, if it is the name that a derived column of that formula would have. */
    public static Optional<Formula.Call> spelledBy(String column, TableInfo table) {
        // Every formula is written with one of these. Parsing other names only to refuse them would slow a short
        // command.
        if (column.indexOf(' ') < 0 && column.indexOf('(') < 0 && !column.startsWith("-")) {
            return Optional.empty();
        }
        try {
            return FormulaParser.parse(column, table, Set.of(column)) instanceof Formula.Call call
                            && call.toString().equals(column)
                    ? Optional.of(call)
                    : Optional.empty();
        } catch (AditException onlyAName) {
            return Optional.empty();
        }
    }
}

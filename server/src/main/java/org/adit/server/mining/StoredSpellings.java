package org.adit.server.mining;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnType;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Spelling;
import org.adit.protocol.Value;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.primitives.BinRequest;
import org.adit.protocol.primitives.Bins;
import org.adit.protocol.primitives.Lanes;
import org.adit.protocol.primitives.Primitives;
import org.adit.server.formula.Formulas;

/** Gives the text values in a typed condition the spelling that the table has, where it lacks the typed one. */
public final class StoredSpellings {
    private static final Set<Operator> NAMING =
            EnumSet.of(Operator.EQUAL, Operator.NOT_EQUAL, Operator.IN, Operator.NOT_IN);

    private StoredSpellings() {}

    /** Whether the condition's values are whole cells, unlike a bound or a pattern. */
    public static boolean namesValues(Condition condition) {
        return NAMING.contains(condition.operator());
    }

    public static Cover parse(String condition, Primitives data) {
        return apply(Formulas.cover(condition, data), data);
    }

    public static Cover apply(Cover typed, Primitives data) {
        Map<String, Set<Value>> named = new TreeMap<>();
        typed.allConditions().forEach(condition -> {
            if (namesValues(condition)
                    && data.table().column(condition.column()).type() == ColumnType.TEXT) {
                named.computeIfAbsent(condition.column(), column -> new HashSet<>())
                        .addAll(condition.values());
            }
        });
        Map<String, Map<Value, Value>> stored = new HashMap<>();
        named.forEach((column, values) -> stored.put(column, respell(data, column, values)));
        return typed.map(condition -> {
            Map<Value, Value> spellings =
                    namesValues(condition) ? stored.getOrDefault(condition.column(), Map.of()) : Map.of();
            return new Condition(
                    condition.column(),
                    condition.operator(),
                    condition.values().stream()
                            .map(value -> spellings.getOrDefault(value, value))
                            .toList());
        });
    }

    /**
     * Reads a stored rule, which nobody can retype. A value that the table lacks stands for all that differ from it only in
     * letter case. One that the table has stands for itself, as the others may be different values, and gets a warning.
     */
    public static Cover parseStored(String rule, Primitives data, Consumer<String> warn) {
        return Formulas.cover(rule, data).map(condition -> {
            String column = condition.column();
            if (!namesValues(condition) || data.table().column(column).type() != ColumnType.TEXT) {
                return condition;
            }
            Map<String, Set<String>> alike =
                    alike(data, column, data.bins(List.of(column)).getFirst(), condition.values());
            List<Value> values = new ArrayList<>();
            for (Value value : condition.values()) {
                Set<String> found = new TreeSet<>(requireNonNull(alike.get(Spelling.fold(value.toString()))));
                if (found.remove(value.toString()) || found.isEmpty()) {
                    values.add(value);
                    condition.values().forEach(named -> found.remove(named.toString()));
                    if (!found.isEmpty()) {
                        warn.accept(column + " has " + Wording.list(List.copyOf(found), found.size()) + " beside "
                                + value + "; the rules take them for different values");
                    }
                } else {
                    found.stream().map(Value::of).forEach(values::add);
                }
            }
            Operator operator = condition.operator();
            if (values.size() > 1) {
                operator = operator == Operator.EQUAL || operator == Operator.IN ? Operator.IN : Operator.NOT_IN;
            }
            return new Condition(column, operator, values);
        });
    }

    private static Map<Value, Value> respell(Primitives data, String column, Set<Value> typed) {
        Bins bins = data.bins(List.of(column)).getFirst();
        Set<Value> absent = ConcurrentHashMap.newKeySet();
        absent.addAll(typed);
        visit(
                data,
                column,
                bins,
                typed.stream()
                        .mapToInt(bins::ceiling)
                        .filter(bin -> bin < bins.size())
                        .distinct(),
                absent::remove);
        if (absent.isEmpty()) {
            return Map.of();
        }
        Map<String, Set<String>> alike = alike(data, column, bins, absent);
        Map<Value, Value> spellings = new HashMap<>();
        for (Value value : absent) {
            Set<String> found = requireNonNull(alike.get(Spelling.fold(value.toString())));
            if (!found.isEmpty()) {
                spellings.put(
                        value,
                        Value.of(Spelling.match(value.toString(), found)
                                .orElseThrow(() -> ambiguity(column, value, found))));
            }
        }
        return spellings;
    }

    /** By folded spelling, the column's values that differ from one of these in letter case at most. */
    private static Map<String, Set<String>> alike(Primitives data, String column, Bins bins, Collection<Value> values) {
        Map<String, Set<String>> alike = new HashMap<>();
        values.forEach(
                value -> alike.put(Spelling.fold(value.toString()), Collections.synchronizedSet(new TreeSet<>())));
        visit(data, column, bins, IntStream.range(1, bins.size()), value -> {
            Set<String> found = alike.get(Spelling.fold(value.toString()));
            if (found != null) {
                found.add(value.toString());
            }
        });
        return alike;
    }

    private static AditException ambiguity(String column, Value typed, Set<String> found) {
        return new AditException(
                ErrorCode.BAD_ARGUMENT,
                column + " has no value '" + Wording.shorten(typed.toString())
                        + "', but several that differ from it only in letter case; write one of: "
                        + Wording.list(List.copyOf(found), found.size()));
    }

    /** The visitor may be called from several threads at a time. */
    private static void visit(Primitives data, String column, Bins bins, IntStream wanted, Consumer<Value> visitor) {
        List<BinRequest> requests = new ArrayList<>();
        wanted.forEach(bin -> {
            if (bins.range(bin).isSingleValue()) {
                visitor.accept(bins.range(bin).low());
            } else {
                requests.add(new BinRequest(Cover.ALL, column, bin));
            }
        });
        if (!requests.isEmpty()) {
            data.readBins(
                    requests,
                    Lanes.ROWS,
                    (request, around, values) -> IntStream.range(0, values.size())
                            .mapToObj(values::value)
                            .forEach(visitor));
        }
    }
}

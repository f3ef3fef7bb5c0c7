package org.adit.server.service.source;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ColumnType;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Value;
import org.adit.protocol.Wording;
import org.adit.server.engine.rows.CodedColumn;
import org.adit.server.engine.rows.RowSelection;
import org.jspecify.annotations.Nullable;

/** Finds the one row of a joined table that has some keys. Any thread may look up. */
final class JoinIndex {
    /** For each row, in a map of boxed numbers. */
    static final int BYTES_PER_FURTHER_KEY = 80;

    private final List<CodedColumn> columns;
    private final List<UnaryOperator<Value>> conversions = new ArrayList<>();

    /** For each key after the first, numbers the pairs of the earlier keys' number and its own code. */
    private final List<Map<Long, Integer>> pairs = new ArrayList<>();

    private final int[] rowOfNumber;

    /** Fails if the keys repeat. */
    JoinIndex(String label, RowSelection rows, List<ColumnInfo> leftKeys, List<ColumnInfo> keys) {
        this.columns = keys.stream().map(key -> rows.column(key.name())).toList();
        for (int at = 0; at < keys.size(); at++) {
            conversions.add(conversion(leftKeys.get(at), keys.get(at), columns.get(at), label));
        }
        int[] numbers = columns.getFirst().codes().clone();
        for (CodedColumn further : columns.subList(1, columns.size())) {
            Map<Long, Integer> known = new HashMap<>();
            Arrays.setAll(
                    numbers,
                    row -> numbers[row] == 0 || further.codes()[row] == 0
                            ? 0
                            : known.computeIfAbsent(
                                    pair(numbers[row], further.codes()[row]), absent -> known.size() + 1));
            pairs.add(known);
        }
        this.rowOfNumber = new int[numbers.length + 1];
        Arrays.fill(rowOfNumber, -1);
        for (int row = 0; row < numbers.length; row++) {
            if (numbers[row] != 0 && rowOfNumber[numbers[row]] >= 0) {
                throw repeated(label, keys, rowOfNumber[numbers[row]], row);
            }
            rowOfNumber[numbers[row]] = row;
        }
    }

    private static long pair(int earlier, int code) {
        return ((long) earlier << Integer.SIZE) + code;
    }

    private AditException repeated(String label, List<ColumnInfo> keys, int first, int row) {
        return new AditException(
                ErrorCode.BAD_INPUT,
                keys.stream().map(ColumnInfo::name).collect(Collectors.joining(" with ")) + " repeats in " + label
                        + ": "
                        + columns.stream()
                                .map(column -> "'"
                                        + Wording.shorten(column.value(column.codes()[row])
                                                .toString()) + "'")
                                .collect(Collectors.joining(" with "))
                        + " is in rows " + (first + 1) + " and " + (row + 1)
                        + "; --join needs one row for each key, so give a further key, as in --on a,b, or start from "
                        + label
                        + " and join the other table to it");
    }

    /** A key may be text in one file, for a single cell such as C5007, and numbers in the other. They match if they are written alike. */
    private static UnaryOperator<Value> conversion(
            ColumnInfo left, ColumnInfo right, CodedColumn values, String label) {
        if (left.type() == right.type() || left.distinct() == 0 || right.distinct() == 0) {
            return UnaryOperator.identity();
        }
        if (right.type() == ColumnType.TEXT && left.type() == ColumnType.TIME) {
            Map<Value, Value> spellings = new HashMap<>();
            values.values()
                    .forEach(text ->
                            left.tryParse(text.toString()).ifPresent(time -> spellings.putIfAbsent(time, text)));
            return time -> spellings.getOrDefault(time, time);
        }
        if (right.type() == ColumnType.TEXT) {
            return value -> Value.of(value.toString());
        }
        if (left.type() == ColumnType.TEXT) {
            return value -> right.tryParse(value.toString())
                    .filter(parsed ->
                            right.type() == ColumnType.TIME || parsed.toString().equals(value.toString()))
                    .orElse(value);
        }
        throw new AditException(
                ErrorCode.TYPE_MISMATCH,
                left.name() + " holds " + left.type().plural() + ", and " + right.name() + " of " + label + " holds "
                        + right.type().plural()
                        + "; match by columns of one type, or by an expression such as --on 'date(at)=day'");
    }

    /** The position of the row, or null if there is none. */
    @Nullable
    Value rowOf(@Nullable Value[] keys) {
        int number = 0;
        for (int at = 0; at < columns.size(); at++) {
            Value key = keys[at];
            int code =
                    key == null ? 0 : columns.get(at).codeOf(conversions.get(at).apply(key));
            number = at == 0 ? code : pairs.get(at - 1).getOrDefault(pair(number, code), 0);
        }
        return number == 0 ? null : Value.of(rowOfNumber[number]);
    }
}

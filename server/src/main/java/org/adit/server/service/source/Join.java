package org.adit.server.service.source;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ColumnType;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Spelling;
import org.adit.protocol.Value;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.condition.Quoting;
import org.adit.protocol.primitives.Primitives;
import org.adit.server.engine.rows.CodedColumn;
import org.adit.server.engine.rows.RowSelection;
import org.adit.server.formula.Formulas;
import org.adit.server.mining.ColumnProfile;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.FileSource;
import org.adit.server.storage.TableName;

/**
 * Adds the columns of another table's matching rows. Each different key is looked up once, which gives the position of its
 * row. Every added column is then a fetch by that position, as in Monet.
 */
public final class Join {
    private static final String MATCH = "\0the row of ";

    private final String label;
    private final Source.Opened other;
    private final String leftKey;
    private final ColumnInfo rightKey;
    private final Context context;
    /** The name that each of the other table's columns gets. */
    private final Map<String, String> names = new LinkedHashMap<>();

    /** {@code taken} are the names of the table's columns so far. */
    Join(String source, String on, List<String> taken, Context context) {
        if (context.cluster() != null) {
            throw Arguments.bad("--join reads rows on this machine; join the tables in Spark first");
        }
        this.context = context;
        this.label = FileSource.label(source);
        this.other = Source.openWhole(source, context);
        int equals = Spelling.match(on, other.columns()).isPresent() ? -1 : on.lastIndexOf('=');
        this.leftKey = (equals < 0 ? on : on.substring(0, equals)).strip();
        this.rightKey = other.data().table().column(on.substring(equals + 1).strip());
        String prefix = TableName.suggestFor(source) + "_";
        List<String> known = new ArrayList<>(taken);
        for (String column : other.columns()) {
            if (!column.equals(rightKey.name())) {
                names.put(
                        column,
                        Stream.iterate(column, name -> prefix + name)
                                .filter(name -> Spelling.alike(name, known).isEmpty()
                                        && (name.equals(column)
                                                || !other.columns().contains(name)))
                                .findFirst()
                                .orElseThrow());
                known.add(requireNonNull(names.get(column)));
            }
        }
        List<String> renamed = names.entrySet().stream()
                .filter(name -> !name.getKey().equals(name.getValue()))
                .map(Map.Entry::getValue)
                .toList();
        if (!renamed.isEmpty()) {
            context.reporter()
                    .warn("both tables have columns of one name, so those of " + label + " are called "
                            + Wording.list(renamed, renamed.size()));
        }
    }

    /** Whether a column only holds the positions of matching rows. No user's column has such a name. */
    public static boolean isMatch(String column) {
        return column.startsWith(MATCH);
    }

    Collection<String> names() {
        return names.values();
    }

    String leftKey() {
        return leftKey;
    }

    void addTo(ExtensibleEngine table) {
        ColumnInfo key = Formulas.column(leftKey, table);
        UnaryOperator<Value> asRightKey = conversion(key);
        context.budget()
                .reserve(
                        (long) Integer.BYTES
                                * other.data().table().rows()
                                * (2 + context.workers().threads()),
                        "the joined rows");
        RowSelection rows = other.rows().allRows();
        CodedColumn keys = rows.column(rightKey.name());
        int[] rowOfKey = rowOfEachKey(keys);
        String match = MATCH + other.data().table().version() + " whose " + Quoting.name(rightKey.name()) + " is "
                + Quoting.name(key.name());
        table.add(Map.of(
                match, new ExtensibleEngine.Computation(match, ColumnType.NUMBER, List.of(key.name()), () -> row -> {
                    int code = row[0] == null ? 0 : keys.codeOf(asRightKey.apply(row[0]));
                    return code == 0 ? null : Value.of(rowOfKey[code]);
                })));
        warnOfUnmatched(table, key, match);
        Map<String, ExtensibleEngine.Computation> fetches = new LinkedHashMap<>();
        names.forEach((column, name) -> fetches.put(
                name,
                new ExtensibleEngine.Computation(
                        Quoting.name(column) + " of " + match,
                        other.data().table().column(column).type(),
                        List.of(match),
                        () -> {
                            CodedColumn values = rows.column(column);
                            return row -> row[0] instanceof Value.Whole position
                                            && values.codes()[(int) position.number()] != 0
                                    ? values.value(values.codes()[(int) position.number()])
                                    : null;
                        })));
        table.add(fetches);
    }

    /** A key may be text in one file, for a single cell such as C5007, and numbers in the other. They match if they are written alike. */
    private UnaryOperator<Value> conversion(ColumnInfo key) {
        if (key.type() == rightKey.type() || key.distinct() == 0 || rightKey.distinct() == 0) {
            return UnaryOperator.identity();
        }
        if (rightKey.type() == ColumnType.TEXT) {
            return value -> Value.of(value.toString());
        }
        if (key.type() == ColumnType.TEXT) {
            return value -> rightKey.tryParse(value.toString())
                    .filter(parsed -> parsed.toString().equals(value.toString()))
                    .orElse(value);
        }
        throw new AditException(
                ErrorCode.TYPE_MISMATCH,
                key.name() + " holds " + key.type().plural() + ", and " + rightKey.name() + " of " + label + " holds "
                        + rightKey.type().plural()
                        + "; match by columns of one type, or by an expression such as --on 'date(at)=day'");
    }

    private int[] rowOfEachKey(CodedColumn keys) {
        int[] rowOfKey = new int[keys.distinct() + 1];
        Arrays.fill(rowOfKey, -1);
        for (int row = 0; row < keys.codes().length; row++) {
            int code = keys.codes()[row];
            if (code != 0 && rowOfKey[code] >= 0) {
                throw new AditException(
                        ErrorCode.BAD_INPUT,
                        rightKey.name() + " repeats in " + label + ": '"
                                + Wording.shorten(keys.value(code).toString()) + "' is in rows " + (rowOfKey[code] + 1)
                                + " and " + (row + 1) + "; --join needs one row for each key, so start from " + label
                                + " and join the other table to it");
            }
            rowOfKey[code] = row;
        }
        return rowOfKey;
    }

    private void warnOfUnmatched(Primitives table, ColumnInfo key, String match) {
        long unmatched = table.table().column(match).missing();
        if (unmatched > 0) {
            List<Value> examples = ColumnProfile.firstValues(
                    table, Cover.select(Condition.of(match, Operator.IS_MISSING)), key.name(), 1);
            context.reporter()
                    .warn(Wording.count(unmatched, "row") + " of "
                            + table.table().name() + (unmatched == 1 ? " has" : " have") + " no match in " + label
                            + examples.stream()
                                    .map(value -> ", such as "
                                            + Condition.of(
                                                    key.name(),
                                                    Operator.EQUAL,
                                                    Value.of(Wording.shorten(value.toString()))))
                                    .collect(Collectors.joining())
                            + "; the joined columns are missing there");
        }
    }
}

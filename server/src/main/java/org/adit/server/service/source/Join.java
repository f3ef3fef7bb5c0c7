package org.adit.server.service.source;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ColumnType;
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
    private final List<String> leftKeys = new ArrayList<>();
    private final List<ColumnInfo> rightKeys = new ArrayList<>();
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
        for (String key : Spelling.match(on, other.columns()).isPresent() ? List.of(on) : keysIn(on)) {
            int equals = Spelling.match(key, other.columns()).isPresent() ? -1 : key.lastIndexOf('=');
            leftKeys.add((equals < 0 ? key : key.substring(0, equals)).strip());
            rightKeys.add(other.data().table().column(key.substring(equals + 1).strip()));
        }
        String prefix = TableName.suggestFor(source) + "_";
        List<String> known = new ArrayList<>(taken);
        for (String column : other.columns()) {
            if (rightKeys.stream().noneMatch(key -> key.name().equals(column))) {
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

    /** Splits at the commas outside brackets and quotes. */
    private static List<String> keysIn(String on) {
        List<String> keys = new ArrayList<>();
        int start = 0;
        int depth = 0;
        char quote = 0;
        for (int at = 0; at < on.length(); at++) {
            char c = on.charAt(at);
            if (quote != 0 || c == '\'' || c == '"') {
                quote = quote == 0 ? c : c == quote ? 0 : quote;
            } else if (c == ',' && depth == 0) {
                keys.add(on.substring(start, at).strip());
                start = at + 1;
            } else {
                depth += c == '(' ? 1 : c == ')' ? -1 : 0;
            }
        }
        keys.add(on.substring(start).strip());
        return keys;
    }

    /** Whether a column's name is a word of a left key. */
    boolean mayRead(String column) {
        Pattern word = Pattern.compile("(?iu)(?<![\\p{L}\\d_])" + Pattern.quote(column) + "(?![\\p{L}\\d_(])");
        return leftKeys.stream().anyMatch(key -> word.matcher(key).find());
    }

    void addTo(ExtensibleEngine table) {
        List<ColumnInfo> keys =
                leftKeys.stream().map(key -> Formulas.column(key, table)).toList();
        List<String> keyNames = keys.stream().map(ColumnInfo::name).toList();
        context.budget()
                .reserve(
                        other.data().table().rows()
                                * ((long) Integer.BYTES * (2 + context.workers().threads())
                                        + (keys.size() - 1L) * JoinIndex.BYTES_PER_FURTHER_KEY),
                        "the joined rows");
        RowSelection rows = other.rows().allRows();
        JoinIndex index = new JoinIndex(label, rows, keys, rightKeys);
        String match = MATCH + other.data().table().version() + " whose " + quoted(rightKeys) + " is " + quoted(keys);
        table.add(Map.of(
                match, new ExtensibleEngine.Computation(match, ColumnType.NUMBER, keyNames, () -> index::rowOf)));
        warnOfUnmatched(table, keys, match);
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

    private static String quoted(List<ColumnInfo> keys) {
        return keys.stream().map(key -> Quoting.name(key.name())).collect(Collectors.joining(", "));
    }

    private void warnOfUnmatched(Primitives table, List<ColumnInfo> keys, String match) {
        ColumnInfo key = keys.getFirst();
        long unmatched = table.table().column(match).missing();
        if (unmatched > 0) {
            List<Value> examples = keys.size() > 1
                    ? List.of()
                    : ColumnProfile.firstValues(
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

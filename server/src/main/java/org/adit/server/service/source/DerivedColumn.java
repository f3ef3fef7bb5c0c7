package org.adit.server.service.source;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.adit.protocol.ColumnType;
import org.adit.protocol.Spelling;
import org.adit.protocol.TableInfo;
import org.adit.protocol.Wording;
import org.adit.protocol.primitives.Primitives;
import org.adit.protocol.wire.Fields;
import org.adit.server.formula.Formula;
import org.adit.server.formula.Formulas;
import org.adit.server.service.query.Arguments;
import org.adit.server.storage.Notes;

/** A derived column as {@code --derive} writes it, which is also how stored tables, rules and trees remember it.
 *
 * @param inputs the columns that the formula reads with their types, once those are known
 */
public record DerivedColumn(String name, String formula, Map<String, ColumnType> inputs) {
    private static final Pattern SYNTAX =
            Pattern.compile("(?s)\\s*+(?:\"((?:[^\"]++|\"\")++)\"\\s*+|([^\"'=<>!]++))=(?!=)(.*)");

    static DerivedColumn parse(String text) {
        Matcher parts = SYNTAX.matcher(text);
        if (!parts.matches() || parts.group(3).isBlank()) {
            throw Arguments.bad(
                    "--derive needs a name and an expression, as in 'margin = (amount - cost) / amount', not '"
                            + Wording.shorten(text) + "'");
        }
        // Spaces stand in for the name, so that an error's position is that in the whole text.
        return new DerivedColumn(
                Spelling.composed(
                        parts.group(1) != null
                                ? parts.group(1).replace("\"\"", "\"")
                                : parts.group(2).strip()),
                " ".repeat(parts.start(3)) + parts.group(3),
                Map.of());
    }

    public static DerivedColumn of(String name, Formula formula, TableInfo table) {
        Map<String, ColumnType> inputs = new LinkedHashMap<>();
        formula.columns().forEach(input -> inputs.put(input, table.column(input).type()));
        return new DerivedColumn(name, formula.toString(), inputs);
    }

    /** The definitions that these columns need, in the order in which they must be derived. */
    public static List<DerivedColumn> of(Collection<String> columns, Primitives data) {
        Set<String> needed = Formulas.dependenciesOf(columns, data);
        return Formulas.definitions(data).entrySet().stream()
                .filter(definition -> needed.contains(definition.getKey()))
                .map(definition -> of(definition.getKey(), definition.getValue(), data.table()))
                .toList();
    }

    public static Map<String, String> asNote(List<DerivedColumn> definitions) {
        return definitions.isEmpty()
                ? Map.of()
                : Map.of(
                        "",
                        Fields.typed(definitions.stream()
                                .map(one -> Stream.concat(
                                                Stream.of(one.name, one.formula),
                                                one.inputs.entrySet().stream()
                                                        .flatMap(input -> Stream.of(
                                                                input.getKey(),
                                                                input.getValue().name())))
                                        .toList())
                                .toList()));
    }

    public static List<DerivedColumn> in(Notes notes) {
        return notes.all(Notes.Kind.DERIVED).values().stream()
                .flatMap(text -> ((List<?>) requireNonNull(Fields.parseTyped(text))).stream())
                .map(parts -> ((List<?>) parts).stream().map(String::valueOf).toList())
                .map(parts -> {
                    Map<String, ColumnType> inputs = new LinkedHashMap<>();
                    for (int at = 2; at < parts.size(); at += 2) {
                        inputs.put(parts.get(at), ColumnType.valueOf(parts.get(at + 1)));
                    }
                    return new DerivedColumn(parts.get(0), parts.get(1), inputs);
                })
                .toList();
    }

    /** Those of some definitions that these columns need. */
    public static List<DerivedColumn> neededBy(Collection<String> columns, List<DerivedColumn> definitions) {
        Set<String> needed = new HashSet<>(columns);
        definitions
                .reversed()
                .forEach(definition ->
                        needed.addAll(needed.contains(definition.name) ? definition.inputs.keySet() : Set.of()));
        return definitions.stream()
                .filter(definition -> needed.contains(definition.name))
                .toList();
    }
}

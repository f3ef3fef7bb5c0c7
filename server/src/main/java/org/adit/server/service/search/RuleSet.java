package org.adit.server.service.search;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnType;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.TableInfo;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.result.Row;
import org.adit.server.formula.Formula;
import org.adit.server.formula.Formulas;
import org.adit.server.ingest.spill.Heading;
import org.adit.server.mining.observation.Observations;
import org.adit.server.service.source.DerivedColumn;
import org.adit.server.service.source.EarlierRows;
import org.adit.server.service.source.ObservationOptions;
import org.adit.server.service.source.SmallTable;
import org.adit.server.service.source.Source;
import org.adit.server.service.source.VersionOption;
import org.adit.server.service.verb.Context;
import org.adit.server.storage.Notes;
import org.adit.server.storage.TableName;
import org.jspecify.annotations.Nullable;

/** Stored rules: a row for each. */
public final class RuleSet {
    private static final List<Heading> COLUMNS = List.of(
            new Heading("rule", null, ColumnType.TEXT),
            new Heading("target", null, ColumnType.TEXT),
            new Heading("where", null, ColumnType.TEXT),
            new Heading("cover", null, ColumnType.NUMBER),
            new Heading("mean", null, ColumnType.NUMBER),
            new Heading("overall", null, ColumnType.NUMBER));

    private final TableName name;
    private final Context context;
    private final SmallTable table;

    /** A rule as it was found. {@code mean} is its value of the target. */
    public record Stored(String rule, String target, String where, double mean, double overall) {}

    /** A rule to store, with its number of rows. */
    public record Found(Stored stored, Cover rule, Number rows) {}

    public RuleSet(TableName name, Context context) {
        this.name = name;
        this.context = context;
        this.table = new SmallTable(name, COLUMNS, context);
    }

    public static boolean isOne(TableInfo table) {
        return SmallTable.hasColumns(table, COLUMNS);
    }

    /** Fails if the name is that of another kind of table. */
    public static RuleSet toStore(TableName name, VersionOption version, Context context) {
        RuleSet rules = new RuleSet(name, context);
        rules.table.requireReplaceable(version);
        return rules;
    }

    /**
     * Stores the rules in place of any under this name, and says whether there were any.
     *
     * @param columns those that the target and the choice of rows need
     * @param notes what else to keep with them
     */
    public boolean store(
            List<Found> rules,
            Collection<String> columns,
            Source.Opened source,
            Observations observations,
            Notes notes) {
        if (rules.isEmpty()) {
            context.reporter()
                    .warn("there is no rule to store, so " + name
                            + (context.data().contains(name) ? " keeps its old ones" : " was not made"));
            return false;
        }
        List<String> used = Stream.of(
                        columns.stream(),
                        observations.columns().stream(),
                        rules.stream()
                                .flatMap(found -> found.rule().allConditions())
                                .map(Condition::column))
                .flatMap(names -> names)
                .toList();
        // A column that is named by its formula is derived again from the rule's text.
        Map<String, Formula> definitions = Formulas.definitions(source.data());
        List<DerivedColumn> derived = DerivedColumn.of(used, source.data()).stream()
                .filter(one -> !Formulas.isUnnamed(one.name(), definitions))
                .toList();
        Notes all = notes.with(EarlierRows.withText(source, used).notes())
                .with(Notes.Kind.DERIVED, DerivedColumn.asNote(derived))
                .with(Notes.Kind.OBSERVATIONS, ObservationOptions.asNote(observations));
        table.store(
                "rule",
                rules.stream()
                        .map(found -> List.<Object>of(
                                found.stored().rule(),
                                found.stored().target(),
                                found.stored().where(),
                                found.rows(),
                                found.stored().mean(),
                                found.stored().overall()))
                        .toList(),
                change -> change.annotate(all));
        return true;
    }

    /** What the rules know of the columns that they were found in. */
    public Notes notes() {
        return table.notes();
    }

    public List<Stored> read() {
        List<Stored> rules = new ArrayList<>();
        for (Row row : table.read(
                name + " is no set of rules; store some with: adit rules SOURCE --target T --as OTHER_NAME")) {
            List<@Nullable Object> cells = row.cells();
            if (cells.contains(null)
                    || !(cells.get(5) instanceof Value.Numeric mean && cells.get(6) instanceof Value.Numeric overall)) {
                throw new AditException(
                        ErrorCode.BAD_INPUT,
                        "rule " + (rules.size() + 1) + " of " + name + " is incomplete; store the rules again");
            }
            rules.add(new Stored(row.text(1), row.text(2), row.text(3), mean.toDouble(), overall.toDouble()));
        }
        if (rules.isEmpty()) {
            throw new AditException(
                    ErrorCode.BAD_INPUT,
                    name + " has no rules left; store some with: adit rules SOURCE --target T --as " + name);
        }
        return rules;
    }
}

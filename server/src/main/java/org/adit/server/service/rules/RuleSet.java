package org.adit.server.service.rules;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnType;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.result.Row;
import org.adit.server.formula.Formula;
import org.adit.server.formula.Formulas;
import org.adit.server.ingest.spill.Heading;
import org.adit.server.mining.RuleText;
import org.adit.server.service.source.DerivedColumn;
import org.adit.server.service.source.ObservationOptions;
import org.adit.server.service.source.SmallTable;
import org.adit.server.service.source.Source;
import org.adit.server.service.verb.Context;
import org.adit.server.storage.Notes;
import org.adit.server.storage.TableName;
import org.jspecify.annotations.Nullable;

/** Stored rules: a row for each. */
final class RuleSet {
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
    record Stored(String rule, String target, String where, double mean, double overall) {}

    RuleSet(TableName name, Context context) {
        this.name = name;
        this.context = context;
        this.table = new SmallTable(name, COLUMNS, context);
    }

    /** Fails if the name is that of another kind of table. */
    static RuleSet toStore(TableName name, Context context) {
        RuleSet rules = new RuleSet(name, context);
        rules.table.requireReplaceable();
        return rules;
    }

    /** Stores the rules in place of any under this name. */
    RulesFindings store(RulesFindings found, Source.Opened source) {
        List<List<Object>> rules = found.answers().stream()
                .flatMap(answer -> answer.entries().stream()
                        .map(rule -> List.<Object>of(
                                RuleText.of(rule.finding().rule(), found.table()),
                                answer.objective().label(),
                                found.where(),
                                rule.tally().rows(),
                                rule.finding().value(),
                                answer.objective().overall())))
                .toList();
        if (rules.isEmpty()) {
            context.reporter()
                    .warn("there is no rule to store, so " + name
                            + (context.data().contains(name) ? " keeps its old ones" : " was not made"));
            return found;
        }
        List<String> used = found.answers().stream()
                .flatMap(answer -> Stream.concat(
                        Stream.concat(answer.objective().columns().stream(), found.observations().columns().stream()),
                        answer.findings().stream()
                                .flatMap(rule ->
                                        rule.rule().semijoin(found.where()).allConditions())
                                .map(Condition::column)))
                .toList();
        // A column that is named by its formula is derived again from the rule's text.
        Map<String, Formula> definitions = Formulas.definitions(source.data());
        List<DerivedColumn> derived = DerivedColumn.of(used, source.data()).stream()
                .filter(one -> !Formulas.isUnnamed(one.name(), definitions))
                .toList();
        Notes notes = Notes.NONE
                .with(Notes.Kind.UNIT, source.unitsOf(used))
                .with(Notes.Kind.DERIVED, DerivedColumn.asNote(derived))
                .with(Notes.Kind.OBSERVATIONS, ObservationOptions.asNote(found.observations()));
        table.store("rule", rules, change -> change.annotate(notes));
        return found.asStored(name.text());
    }

    /** What the rules know of the columns that they were found in. */
    Notes notes() {
        return table.notes();
    }

    List<Stored> read() {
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

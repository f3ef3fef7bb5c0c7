package org.adit.server.command;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnType;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Value;
import org.adit.protocol.api.FoundRule;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.result.Result;
import org.adit.protocol.result.Row;
import org.adit.server.engine.Engine;
import org.adit.server.load.ColumnPlan;
import org.adit.server.load.Heading;
import org.adit.server.load.ParsedTable;
import org.adit.server.load.Part;
import org.adit.server.load.ReadOptions;
import org.adit.server.load.RowWriter;
import org.adit.server.load.Spill;
import org.adit.server.storage.TableChange;
import org.adit.server.storage.TableName;
import org.jspecify.annotations.Nullable;

/** Stored rules. They are a small table, so they are listed, exported, checked and dropped as any other. */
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

    /** A rule as it was found. {@code mean} is a rate or a mean. */
    record Stored(String rule, String target, String where, double mean, double overall) {}

    /** Fails if the name is that of a table of data. */
    RuleSet(TableName name, Context context) {
        this.name = name;
        this.context = context;
        refuseData();
    }

    private void refuseData() {
        if (context.data().contains(name)
                && !context.data().describe(name).info().columnNames().equals(columnNames())) {
            throw Arguments.bad(
                    name
                            + " is a table of data and no set of rules; rules are stored with: adit rules SOURCE --target T --as OTHER_NAME");
        }
    }

    private static List<String> columnNames() {
        return COLUMNS.stream().map(Heading::name).toList();
    }

    /** Stores the rules of a result in place of any under this name, and returns it with a word on that. */
    Result store(Result found, Cover where) {
        List<FoundRule> rules = FoundRule.allOf(found);
        if (rules.isEmpty()) {
            context.reporter()
                    .warn("there is no rule to store, so " + name
                            + (context.data().contains(name) ? " keeps its old ones" : " was not made"));
            return found;
        }
        try (TableChange change = context.data().change(name);
                Spill spill = new Spill(context.facilities(context.data().root()))) {
            refuseData();
            Part part = spill.startPart(name.text(), "rules", "rule");
            COLUMNS.forEach(part::addColumn);
            RowWriter writer = new RowWriter(part);
            for (int i = 0; i < rules.size(); i++) {
                FoundRule rule = rules.get(i);
                List<Object> cells =
                        List.of(rule.rule(), rule.target(), where, rule.cover(), rule.mean(), rule.overall());
                IntStream.range(0, cells.size())
                        .forEach(column -> writer.set(column, cells.get(column).toString()));
                writer.endRow(i + 1L);
            }
            writer.flush();
            try (ParsedTable parsed = spill.finish(name.text(), ReadOptions.DETECT)) {
                change.replace(segment -> parsed.writeTo(segment, ColumnPlan.alone(columnNames())));
            }
        }
        List<String> footnotes = new ArrayList<>(found.footnotes());
        footnotes.add("Stored as " + name + ". Try them on new data with: adit apply " + name + " FILE");
        return new Result(found.headline(), found.summary(), found.fields(), found.rows(), footnotes);
    }

    List<Stored> read() {
        try (Engine engine = context.engine(context.data().open(context.data().existing(name.text())))) {
            List<Stored> rules = new ArrayList<>();
            for (List<@Nullable Object> cells : engine.read(Cover.ALL, columnNames(), 0)) {
                Row row = new Row(cells);
                if (cells.contains(null)
                        || !(cells.get(5) instanceof Value.Numeric mean
                                && cells.get(6) instanceof Value.Numeric overall)) {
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
}

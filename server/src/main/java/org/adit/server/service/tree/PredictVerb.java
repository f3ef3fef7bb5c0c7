package org.adit.server.service.tree;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.adit.protocol.ColumnType;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Axis;
import org.adit.protocol.result.Field;
import org.adit.protocol.result.Field.Style;
import org.adit.protocol.result.Result;
import org.adit.protocol.result.Rows;
import org.adit.server.engine.Engine;
import org.adit.server.ingest.spill.Heading;
import org.adit.server.mining.tree.Tree;
import org.adit.server.service.report.Report;
import org.adit.server.service.source.Source;
import org.adit.server.service.tables.ExportVerb;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.Verb;
import org.adit.server.storage.TableName;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "predict",
        header = "Print rows with the class that a stored tree gives them, and its probability.",
        footer = {"%nExample:", "  adit predict churners customers.csv --columns customer_id --output scored.csv"})
public final class PredictVerb implements Verb {
    private static final List<String> ADDED = List.of("class", "probability", "node");

    @Parameters(index = "0", paramLabel = "MODEL", description = "A tree that was stored with tree --as.")
    private String name = "";

    @Mixin
    private Source source = new Source();

    @Override
    public Result run(Context context) {
        Tree tree = new StoredTree(new TableName(name), context).read();
        Map<String, ColumnType> needed = new HashMap<>(tree.types());
        needed.remove(tree.target());
        return source.readAs(
                context,
                needed,
                "the tree " + name,
                table -> predict(tree, (Engine) table.data(), table.columns(), context));
    }

    private Result predict(Tree tree, Engine engine, List<String> columns, Context context) {
        Cover rows = source.narrowing().rows(engine);
        Result given = ExportVerb.export(engine, rows, columns, context);
        Result.Builder result =
                Result.builder().summary("rows", given.summaryCount("rows")).summary("target", tree.target());
        List<String> names = Report.distinctFrom(ADDED, columns);
        for (int i = 0; i < columns.size(); i++) {
            Field field = given.fields().get(i);
            result.field(
                    names.get(i),
                    field.heading().equals(field.name())
                            ? names.get(i)
                            : Heading.mark(
                                    names.get(i),
                                    engine.table().column(field.name()).type()),
                    Style.CELL);
        }
        result.field("class", Style.VALUE).field("probability", Style.PERCENT).field("node", Style.COUNT);
        Tree.Routing routing = tree.routing(engine, rows, new Axis(columns.getFirst(), List.of()));
        List<List<Object>> predictions = routing.nodes().stream()
                .map(node -> List.<Object>of(tree.classOf(node), node.probability(), (long) node.number()))
                .toList();
        return result.build(Rows.zip(given.rows(), Rows.map(engine.leaves(routing.partition()), predictions::get)));
    }

    @Override
    public Effort effort() {
        return Effort.BULK;
    }

    @Override
    public boolean readsFile() {
        return true;
    }

    @Override
    public int firstSource() {
        return 1;
    }

    @Override
    public boolean producesData() {
        return true;
    }
}

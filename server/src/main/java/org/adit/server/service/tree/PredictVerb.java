package org.adit.server.service.tree;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.adit.protocol.ColumnType;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Axis;
import org.adit.protocol.result.Field.Style;
import org.adit.protocol.result.Result;
import org.adit.protocol.result.Rows;
import org.adit.server.mining.tree.Tree;
import org.adit.server.service.report.Report;
import org.adit.server.service.source.ExportedRows;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.Usage;
import org.adit.server.service.verb.Verb;
import org.adit.server.storage.TableName;

public final class PredictVerb implements Verb<PredictQuery, PredictVerb.Predictions> {
    /**
     * Rows, and where a tree sends them.
     *
     * @param leaves for each row, an index into {@code nodes}
     */
    record Predictions(Tree tree, ExportedRows rows, List<Tree.Node> nodes, Iterable<Integer> leaves) {}

    private static final List<String> ADDED = List.of("class", "probability", "node");

    @Override
    public Usage usage() {
        return Usage.of(
                "predict",
                "Print rows with the class that a stored tree gives them, and its probability.",
                "adit predict churners customers.csv --columns customer_id --output scored.csv");
    }

    @Override
    public Class<PredictQuery> queryType() {
        return PredictQuery.class;
    }

    @Override
    public Predictions run(PredictQuery query, Context context) {
        TrainedTree trained = new StoredTree(new TableName(query.name()), context).readTrained();
        Tree tree = trained.tree();
        Map<String, ColumnType> needed = new HashMap<>(tree.types());
        needed.remove(tree.target());
        return query.source().readAs(context, needed, trained.units(), "the tree " + query.name(), table -> {
            Cover cover = query.source().subset().rows(table.data());
            ExportedRows rows = ExportedRows.of(table, cover, Long.MAX_VALUE, context.reporter());
            Tree.Routing routing = trained.seen()
                    .adapt(tree, table.data(), cover, context.reporter())
                    .routing(table.data(), cover, new Axis(table.columns().getFirst(), List.of()));
            return new Predictions(tree, rows, routing.nodes(), table.rows().leaves(routing.partition()));
        });
    }

    @Override
    public Result report(Predictions found) {
        Tree tree = found.tree();
        ExportedRows rows = found.rows();
        Result.Builder result = Result.builder().summary("rows", rows.count()).summary("target", tree.target());
        rows.addFields(Report.distinctFrom(ADDED, rows.names()), result);
        result.field("class", Style.VALUE).field("probability", Style.PERCENT).field("node", Style.COUNT);
        List<List<Object>> cells = found.nodes().stream()
                .map(node -> List.<Object>of(tree.classOf(node), node.probability(), (long) node.number()))
                .toList();
        return result.build(Rows.zip(rows.cells(), Rows.map(found.leaves(), cells::get)));
    }

    @Override
    public Effort effort(PredictQuery query) {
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
    public boolean producesData(PredictQuery query) {
        return true;
    }
}

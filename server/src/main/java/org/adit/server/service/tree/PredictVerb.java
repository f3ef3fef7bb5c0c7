package org.adit.server.service.tree;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.OptionalInt;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.Spelling;
import org.adit.protocol.Value;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Axis;
import org.adit.protocol.result.Field;
import org.adit.protocol.result.Field.Style;
import org.adit.protocol.result.Result;
import org.adit.protocol.result.Rows;
import org.adit.server.mining.tree.Tree;
import org.adit.server.service.query.Arguments;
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
    record Predictions(
            Tree tree, ExportedRows rows, List<Tree.Node> nodes, Iterable<Integer> leaves, OptionalInt wantedClass) {}

    @Override
    public Usage usage() {
        return Usage.of(
                "predict",
                "Print rows with the class or the number that a stored tree gives them.",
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
        OptionalInt wanted =
                query.wantedClass() == null ? OptionalInt.empty() : OptionalInt.of(labelOf(query.wantedClass(), tree));
        return query.source()
                .readAs(
                        context,
                        trained.typesFor(tree.columns()),
                        trained.earlier(),
                        trained.derivedForSplits(),
                        "the tree " + query.name(),
                        table -> {
                            Cover cover = query.source().subset().rows(table.data());
                            ExportedRows rows = ExportedRows.of(table, cover, Long.MAX_VALUE, context.reporter());
                            Tree.Routing routing = trained.seen()
                                    .adapt(tree, table.data(), cover, context.reporter())
                                    .routing(
                                            table.data(),
                                            cover,
                                            new Axis(table.columns().getFirst(), List.of()));
                            return new Predictions(
                                    tree, rows, routing.nodes(), table.rows().leaves(routing.partition()), wanted);
                        });
    }

    private static int labelOf(String typed, Tree tree) {
        if (tree.isRegression()) {
            throw Arguments.bad(
                    "--class applies to a tree of classes, and this one predicts the number " + tree.target());
        }
        List<String> classes = tree.classes().stream().map(Value::toString).toList();
        return Spelling.match(typed, classes)
                .map(classes::indexOf)
                .or(() -> new ColumnInfo(
                                tree.target(), requireNonNull(tree.types().get(tree.target())), 0, 0)
                        .tryParse(typed)
                        .map(tree::asClass)
                        .map(tree.classes()::indexOf)
                        .filter(label -> label >= 0))
                .orElseThrow(() -> Arguments.bad(tree.target() + " has no class '" + Wording.shorten(typed)
                        + "'; choose one of: " + Wording.list(classes, classes.size())));
    }

    @Override
    public Result report(Predictions found) {
        Tree tree = found.tree();
        ExportedRows rows = found.rows();
        Result.Builder result = Result.builder().summary("rows", rows.count()).summary("target", tree.target());
        List<Field> added = tree.isRegression()
                ? List.of(Field.of("prediction", Style.MEASURE), Field.of("node", Style.COUNT))
                : List.of(
                        Field.of("class", Style.VALUE),
                        Field.of("probability", Style.PERCENT),
                        Field.of("node", Style.COUNT));
        rows.addFields(Report.distinctFrom(added.stream().map(Field::name).toList(), rows.names()), result);
        added.forEach(field -> result.field(field.name(), field.style()));
        found.wantedClass()
                .ifPresent(label -> result.summary("class", tree.classes().get(label)));
        List<List<Object>> cells = found.nodes().stream()
                .map(node -> node.mean() != null
                        ? List.<Object>of(node.mean().value(), (long) node.number())
                        : List.<Object>of(
                                tree.predictionOf(node),
                                (double) node.counts().get(found.wantedClass().orElse(node.label())) / node.rows(),
                                (long) node.number()))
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

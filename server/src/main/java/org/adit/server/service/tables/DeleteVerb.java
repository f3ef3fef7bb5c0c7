package org.adit.server.service.tables;

import java.util.List;
import java.util.function.UnaryOperator;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.result.Result;
import org.adit.server.formula.Formulas;
import org.adit.server.ingest.edit.TableEditor;
import org.adit.server.mining.StoredSpellings;
import org.adit.server.service.source.ExtensibleEngine;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.Usage;
import org.adit.server.service.verb.Verb;
import org.adit.server.storage.DataFolder;
import org.adit.server.storage.Table;
import org.adit.server.storage.TableChange;
import org.adit.server.storage.TableName;

public final class DeleteVerb implements Verb<DeleteQuery, DeleteVerb.Deleted> {
    /** {@code rows} is what the table has afterwards. */
    record Deleted(String table, long deleted, long rows) {}

    @Override
    public Usage usage() {
        return Usage.of(
                "delete",
                "Remove the rows of a stored table that meet a condition.",
                "adit delete insurance --where \"age < 19\"");
    }

    @Override
    public Class<DeleteQuery> queryType() {
        return DeleteQuery.class;
    }

    @Override
    public Deleted run(DeleteQuery query, Context context) {
        DataFolder data = context.data();
        TableName target = data.existing(query.name());
        try (TableChange change = data.change(target);
                Table table = data.open(target)) {
            ExtensibleEngine engine = new ExtensibleEngine(table, context);
            Cover typed = Formulas.cover(query.where(), engine);
            Cover toDelete = StoredSpellings.apply(typed, engine);
            if (!toDelete.equals(typed.map(UnaryOperator.identity()))) {
                context.reporter().warn("the table spells a value otherwise; deleting the rows where " + toDelete);
            }
            long deleted = engine.count(List.of(toDelete))[0];
            if (deleted > 0) {
                new TableEditor(table, engine.bins(table.info().columnNames()), change, context.forIngest(data.root()))
                        .trackingVersions(data.followedVersions())
                        .keep(segment -> engine.rowsIn(segment, Cover.ALL.difference(toDelete)));
            }
            return new Deleted(query.name(), deleted, table.info().rows() - deleted);
        }
    }

    @Override
    public Result report(Deleted done) {
        return Result.builder()
                .headline("Deleted " + Wording.count(done.deleted(), "row") + " from " + done.table()
                        + ", which now has " + Wording.count(done.rows(), "row") + ".")
                .summary("table", done.table())
                .summary("rows", done.rows())
                .summary("deleted", done.deleted())
                .build();
    }

    @Override
    public Effort effort(DeleteQuery query) {
        return Effort.BULK;
    }
}

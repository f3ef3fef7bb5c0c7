package org.adit.server.service.tables;

import java.util.List;
import java.util.function.UnaryOperator;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.ConditionParser;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.result.Result;
import org.adit.server.engine.Engine;
import org.adit.server.ingest.edit.TableEditor;
import org.adit.server.mining.StoredSpellings;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.Usage;
import org.adit.server.service.verb.Verb;
import org.adit.server.storage.DataFolder;
import org.adit.server.storage.Table;
import org.adit.server.storage.TableChange;
import org.adit.server.storage.TableName;

public final class DeleteVerb implements Verb<DeleteQuery, Result> {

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
    public Result run(DeleteQuery query, Context context) {
        DataFolder data = context.data();
        TableName target = data.existing(query.name());
        try (TableChange change = data.change(target);
                Table table = data.open(target)) {
            Engine engine = context.engine(table);
            Cover typed = ConditionParser.parse(query.where(), table.info());
            Cover doomed = StoredSpellings.apply(typed, engine);
            if (!doomed.equals(typed.map(UnaryOperator.identity()))) {
                context.reporter().warn("the table spells a value otherwise; deleting the rows where " + doomed);
            }
            long deleted = engine.count(List.of(doomed))[0];
            if (deleted > 0) {
                new TableEditor(table, engine.bins(table.info().columnNames()), change, context.facilities(data.root()))
                        .trackingVersions(data.followedVersions())
                        .keep(segment -> engine.rowsIn(segment, Cover.ALL.difference(doomed)));
            }
            long rows = table.info().rows() - deleted;
            return Result.builder()
                    .headline("Deleted " + Wording.count(deleted, "row") + " from " + query.name() + ", which now has "
                            + Wording.count(rows, "row") + ".")
                    .summary("table", query.name())
                    .summary("rows", rows)
                    .summary("deleted", deleted)
                    .build();
        }
    }

    @Override
    public Result report(Result findings) {
        return findings;
    }

    @Override
    public Effort effort(DeleteQuery query) {
        return Effort.BULK;
    }
}

package org.adit.server.service.tables;

import java.util.List;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.result.Result;
import org.adit.server.service.source.ExportedRows;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.Usage;
import org.adit.server.service.verb.Verb;

public final class ExportVerb implements Verb<ExportQuery, ExportedRows> {

    @Override
    public Usage usage() {
        return Usage.of(
                "export",
                "Print a table, or some of its rows, as CSV that loads back the same.",
                "adit export insurance --where \"age <= 21\" --output young.csv");
    }

    @Override
    public Class<ExportQuery> queryType() {
        return ExportQuery.class;
    }

    @Override
    public ExportedRows run(ExportQuery query, Context context) {
        return query.source().read(context, columns -> List.of(), table -> {
            Cover rows = query.source().subset().rows(table.data());
            return query.wantsRowNumbers()
                    ? ExportedRows.numbersOf(table, rows, query.top())
                    : ExportedRows.of(table, rows, query.top(), context.reporter());
        });
    }

    @Override
    public Result report(ExportedRows rows) {
        return rows.startResult().build(rows.cells());
    }

    @Override
    public Effort effort(ExportQuery query) {
        return Effort.BULK;
    }

    @Override
    public boolean readsFile() {
        return true;
    }

    @Override
    public boolean producesData(ExportQuery query) {
        return true;
    }
}

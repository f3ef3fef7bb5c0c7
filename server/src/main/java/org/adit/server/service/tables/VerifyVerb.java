package org.adit.server.service.tables;

import java.util.concurrent.atomic.AtomicInteger;
import org.adit.protocol.TableInfo;
import org.adit.protocol.Wording;
import org.adit.protocol.result.Result;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.Usage;
import org.adit.server.service.verb.Verb;
import org.adit.server.storage.Table;
import org.adit.server.storage.TableName;

public final class VerifyVerb implements Verb<VerifyQuery, VerifyVerb.Verified> {
    record Verified(String table, long rows, int segments) {}

    @Override
    public Usage usage() {
        return Usage.of("verify", "Check every byte of a stored table against its checksums.", "adit verify insurance");
    }

    @Override
    public Class<VerifyQuery> queryType() {
        return VerifyQuery.class;
    }

    @Override
    public Verified run(VerifyQuery query, Context context) {
        try (Table table = context.data().openAfresh(new TableName(query.name()))) {
            TableInfo info = table.info();
            table.attachment();
            AtomicInteger done = new AtomicInteger();
            context.workers().forEach(info.columns().size(), column -> {
                table.verify(column);
                context.reporter()
                        .progress(
                                "Verifying",
                                done.incrementAndGet(),
                                info.columns().size());
            });
            return new Verified(query.name(), info.rows(), table.segments().size());
        }
    }

    @Override
    public Result report(Verified done) {
        return Result.builder()
                .headline(done.table() + " is sound: " + Wording.count(done.rows(), "row") + " in "
                        + Wording.count(done.segments(), "segment") + ".")
                .summary("table", done.table())
                .summary("rows", done.rows())
                .summary("segments", done.segments())
                .build();
    }

    @Override
    public Effort effort(VerifyQuery query) {
        return Effort.BULK;
    }
}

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

public final class VerifyVerb implements Verb<VerifyQuery, Result> {

    @Override
    public Usage usage() {
        return Usage.of("verify", "Check every byte of a stored table against its checksums.", "adit verify insurance");
    }

    @Override
    public Class<VerifyQuery> queryType() {
        return VerifyQuery.class;
    }

    @Override
    public Result run(VerifyQuery query, Context context) {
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
            return Result.builder()
                    .headline(query.name() + " is sound: " + Wording.count(info.rows(), "row") + " in "
                            + Wording.count(table.segments().size(), "segment") + ".")
                    .summary("table", query.name())
                    .summary("rows", info.rows())
                    .summary("segments", table.segments().size())
                    .build();
        }
    }

    @Override
    public Result report(Result findings) {
        return findings;
    }

    @Override
    public Effort effort(VerifyQuery query) {
        return Effort.BULK;
    }
}

package org.adit.server.service.tables;

import java.util.concurrent.atomic.AtomicInteger;
import org.adit.protocol.TableInfo;
import org.adit.protocol.Wording;
import org.adit.protocol.result.Result;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.Verb;
import org.adit.server.storage.Table;
import org.adit.server.storage.TableName;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "verify",
        header = "Check every byte of a stored table against its checksums.",
        footer = {"%nExample:", "  adit verify insurance"})
public final class VerifyVerb implements Verb {
    @Parameters(index = "0", paramLabel = "NAME", description = "A stored table.")
    private String name = "";

    @Override
    public Result run(Context context) {
        try (Table table = context.data().openAfresh(new TableName(name))) {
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
                    .headline(name + " is sound: " + Wording.count(info.rows(), "row") + " in "
                            + Wording.count(table.segments().size(), "segment") + ".")
                    .summary("table", name)
                    .summary("rows", info.rows())
                    .summary("segments", table.segments().size())
                    .build();
        }
    }

    @Override
    public Effort effort() {
        return Effort.BULK;
    }
}

package org.adit.server.service.tables;

import org.adit.protocol.Limits;
import org.adit.protocol.result.Field;
import org.adit.protocol.result.Result;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.Usage;
import org.adit.server.service.verb.Verb;

public final class GenerateVerb implements Verb<GenerateQuery, Result> {
    private static final int PROGRESS_ROWS = 1 << 16;

    @Override
    public Usage usage() {
        return Usage.of(
                "generate",
                "Print an example table of any size, as CSV.",
                "adit generate insurance --rows 1000000 > drivers.csv");
    }

    @Override
    public Class<GenerateQuery> queryType() {
        return GenerateQuery.class;
    }

    @Override
    public Result run(GenerateQuery query, Context context) {
        Arguments.inRange("--rows", query.rows(), 1, Limits.MAX_ROWS);
        Result.Builder result = Result.builder()
                .summary("rows", query.rows())
                .summary("columns", query.kind().columns().size());
        query.kind().columns().forEach(column -> result.field(column, Field.Style.VALUE));
        return result.build(query.kind().rows(query.rows(), query.seed(), made -> {
            if (made % PROGRESS_ROWS == 0) {
                context.reporter().progress("Generating", made, query.rows());
            }
        }));
    }

    @Override
    public Result report(Result findings) {
        return findings;
    }

    @Override
    public boolean producesData(GenerateQuery query) {
        return true;
    }
}

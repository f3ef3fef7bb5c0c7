package org.adit.server.service.tables;

import java.util.List;
import org.adit.protocol.Limits;
import org.adit.protocol.result.Field;
import org.adit.protocol.result.Result;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.Usage;
import org.adit.server.service.verb.Verb;
import org.jspecify.annotations.Nullable;

public final class GenerateVerb implements Verb<GenerateQuery, GenerateVerb.Generated> {
    /** The rows are made as they are read. */
    record Generated(List<String> columns, long count, Iterable<List<@Nullable Object>> rows) {}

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
    public Generated run(GenerateQuery query, Context context) {
        Arguments.inRange("--rows", query.rows(), 1, Limits.MAX_ROWS);
        return new Generated(
                query.kind().columns(), query.rows(), query.kind().rows(query.rows(), query.seed(), made -> {
                    if (made % PROGRESS_ROWS == 0) {
                        context.reporter().progress("Generating", made, query.rows());
                    }
                }));
    }

    @Override
    public Result report(Generated table) {
        Result.Builder result = Result.builder()
                .summary("rows", table.count())
                .summary("columns", table.columns().size());
        table.columns().forEach(column -> result.field(column, Field.Style.VALUE));
        return result.build(table.rows());
    }

    @Override
    public boolean producesData(GenerateQuery query) {
        return true;
    }
}

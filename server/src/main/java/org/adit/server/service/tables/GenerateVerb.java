package org.adit.server.service.tables;

import org.adit.protocol.Limits;
import org.adit.protocol.result.Field;
import org.adit.protocol.result.Result;
import org.adit.server.generate.Generator;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.Verb;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "generate",
        header = "Print an example table of any size, as CSV.",
        footer = {"%nExample:", "  adit generate insurance --rows 1000000 > drivers.csv"})
public final class GenerateVerb implements Verb {
    private static final int PROGRESS_ROWS = 1 << 16;

    @Parameters(
            index = "0",
            paramLabel = "KIND",
            description =
                    "insurance: drivers and their accidents. agrawal: nine attributes and a class that depends on age and salary. purchases: what customers buy on each day.")
    private Generator kind = Generator.INSURANCE;

    @Option(names = "--rows", paramLabel = "N", order = 1, description = "The number of rows. Default: 25000.")
    private long rows = 25_000;

    @Option(
            names = "--seed",
            paramLabel = "S",
            order = 2,
            description = "The same seed gives the same rows. Default: 1.")
    private long seed = 1;

    @Override
    public Result run(Context context) {
        Arguments.inRange("--rows", rows, 1, Limits.MAX_ROWS);
        Result.Builder result = Result.builder()
                .summary("rows", rows)
                .summary("columns", kind.columns().size());
        kind.columns().forEach(column -> result.field(column, Field.Style.VALUE));
        return result.build(kind.rows(rows, seed, made -> {
            if (made % PROGRESS_ROWS == 0) {
                context.reporter().progress("Generating", made, rows);
            }
        }));
    }

    @Override
    public boolean producesData() {
        return true;
    }
}

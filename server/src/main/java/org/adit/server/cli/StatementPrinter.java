package org.adit.server.cli;

import org.adit.protocol.Wording;
import org.adit.protocol.result.Result;
import org.adit.protocol.wire.StatementParser;
import org.adit.server.present.Format;

/** Runs typed lines and prints their results. */
record StatementPrinter(Interpreter interpreter, Program.Invoked invoked, OutputOptions options) {
    void run(String line) {
        StatementParser.parse(line)
                .ifPresent(statement -> interpreter.execute(statement, invoked.reporter(), result -> {
                    invoked.reporter().endStage();
                    return invoked.print(
                            statement.name() == null ? result : assigned(statement.name(), result.summaryCount("rows")),
                            options.format(Format.TABLE),
                            options);
                }));
    }

    private static Result assigned(String name, long rows) {
        return Result.builder()
                .headline(name + ": " + Wording.count(rows, "row"))
                .summary("name", name)
                .summary("rows", rows)
                .build();
    }
}

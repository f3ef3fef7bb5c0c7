package org.adit.server.cli;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.adit.protocol.AditException;
import org.adit.protocol.Reporter;
import org.adit.protocol.wire.Expression;
import org.adit.protocol.wire.Statement;
import org.adit.protocol.wire.StatementParser;
import org.adit.server.session.Session;

/** The words that may come next in the shell. */
record Completions(Interpreter interpreter) {
    private static final Pattern OWNER = Pattern.compile("([\\p{L}_][\\p{L}\\p{Nd}_]*)\\.$");

    /** After a table and a dot its columns, after any other dot the functions, and elsewhere tables too. */
    List<String> after(String typed) {
        Matcher owner = OWNER.matcher(typed);
        List<String> columns = owner.find() && !typed.startsWith(".", owner.start() - 1)
                ? namesFrom(Expression.call("schema", new Expression.Name(owner.group(1))))
                : List.of();
        List<String> tables = typed.endsWith(".") ? List.of() : namesFrom(Expression.call("tables"));
        return Stream.of(
                        columns.stream()
                                .map(column -> new Expression.Member(
                                                Expression.NIL, column, !StatementParser.isName(column))
                                        .toString()
                                        .substring("nil.".length())),
                        tables.stream()
                                .map(table -> StatementParser.isName(table)
                                        ? table
                                        : Expression.call("table", table).toString()),
                        Session.functionNames().stream())
                .flatMap(words -> words)
                .toList();
    }

    private List<String> namesFrom(Expression question) {
        try {
            return interpreter.execute(
                    new Statement(null, question), Reporter.SILENT, result -> result.map(row -> row.text(0)));
        } catch (AditException notATable) {
            return List.of();
        }
    }
}

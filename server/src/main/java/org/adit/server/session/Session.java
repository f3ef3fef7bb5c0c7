package org.adit.server.session;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.adit.protocol.Reporter;
import org.adit.protocol.TableInfo;
import org.adit.protocol.Wording;
import org.adit.protocol.api.Request;
import org.adit.protocol.primitives.Work;
import org.adit.protocol.result.Result;
import org.adit.protocol.result.Rows;
import org.adit.protocol.wire.Expression;
import org.adit.protocol.wire.Statement;
import org.adit.server.engine.Engine;
import org.adit.server.runtime.Cancellation;
import org.adit.server.service.source.HeldTable;
import org.adit.server.service.verb.Context;
import org.adit.server.storage.TableName;
import org.jspecify.annotations.Nullable;

/** One connection's statements and the names that they make. One thread calls at a time. */
public final class Session implements AutoCloseable {
    final Host host;
    final Names names;
    final SessionFiles files;

    private final Runnable onClose;
    private Work work = new Work(0, 0, 0);
    private Duration timeLimit;
    private boolean typed;
    private boolean knowsTimeType;
    private @Nullable TableName heldTable;

    Session(Host host, Runnable onClose) {
        this.host = host;
        this.onClose = onClose;
        this.names = new Names(host.temporaries);
        this.files = new SessionFiles(host);
        this.timeLimit = host.settings.timeLimit();
    }

    /** The names of all functions, the verbs among them. */
    public static List<String> functionNames() {
        return Functions.names();
    }

    /** Runs a statement. The result's rows may be computed as the reader takes them, and only until it returns. */
    public <T> T execute(
            Statement statement, Cancellation cancellation, Reporter reporter, Function<Result, T> reader) {
        try {
            return evaluate(statement, cancellation, reporter, reader);
        } finally {
            if (!statement.calls("upload")) {
                files.close();
            }
        }
    }

    /** Runs a verb in the same way, and keeps the uploads for the next. */
    public void run(Request request, Cancellation cancellation, Reporter reporter, Consumer<Result> reader) {
        evaluate(new Statement(null, request.toCall()), cancellation, reporter, result -> {
            reader.accept(result);
            return result;
        });
    }

    /** Adds a part to an upload, which offset 0 starts. */
    public void receive(String name, long offset, byte[] part) {
        files.receive(name, offset, part);
    }

    /** Encodes the upload as a table that all sessions can name until this one is closed, and returns the name. */
    public String holdUpload(Cancellation cancellation, Reporter reporter) {
        if (heldTable == null) {
            cancellation.limitTo(timeLimit);
            Context context = host.context(files, cancellation, reporter);
            try {
                heldTable = host.scheduler.runLoad(context, placed -> HeldTable.of(files.names(), placed));
            } finally {
                context.resources().close();
            }
        }
        return heldTable.text();
    }

    private <T> T evaluate(
            Statement statement, Cancellation cancellation, Reporter reporter, Function<Result, T> reader) {
        cancellation.limitTo(timeLimit);
        String function = statement.expression() instanceof Expression.Call call
                ? call.function()
                : statement.calls("stats") ? "stats" : "expression";
        long id = host.started(new Host.Running(Wording.shorten(function), cancellation));
        Context context = host.context(
                host.localFiles != null && files.names().isEmpty() ? host.localFiles : files, cancellation, reporter);
        try (Evaluation evaluation = new Evaluation(this, context)) {
            Result result = evaluation.run(statement);
            return reader.apply(
                    typed && !knowsTimeType && (statement.calls("describe") || statement.calls("schema"))
                            ? withTimesAsText(result)
                            : result);
        } finally {
            host.ended(id);
            Engine.releaseThread();
        }
    }

    /** The result of a statement that needs no reading, counting or waiting, and so may run on an event loop. */
    public Optional<Result> answerInstantly(Statement statement) {
        Expression expression = statement.expression();
        if (statement.name() != null) {
            return Optional.empty();
        }
        if (expression instanceof Expression.Literal literal) {
            return Optional.of(Operand.Listed.of("value", literal.value()).result());
        }
        Expression counted = expression instanceof Expression.Member member
                        && !member.quoted()
                        && member.name().equals("count")
                ? member.owner()
                : statement.calls("count")
                                && expression instanceof Expression.Call call
                                && call.arguments().size() == 1
                                && call.options().isEmpty()
                        ? call.arguments().getFirst()
                        : Expression.NIL;
        return knownCount(counted).map(rows -> Operand.Listed.of("count", rows).result());
    }

    private Optional<Long> knownCount(Expression counted) {
        Expression owner = counted instanceof Expression.Member member ? member.owner() : counted;
        if (!(owner instanceof Expression.Name name)) {
            return Optional.empty();
        }
        Names.Named named = names.get(name.name());
        if (named != null) {
            boolean isColumn = named.selection() != null && named.selection().column() != null;
            return isColumn && counted instanceof Expression.Name ? Optional.of(named.rows()) : Optional.empty();
        }
        // A table may have a column called count, which the full evaluation sorts out.
        Predicate<TableInfo> fits = table -> counted instanceof Expression.Member member
                ? table.findColumn(member.name()).isPresent()
                : table.findColumn("count").isEmpty();
        return TableName.isValid(name.name())
                ? host.data.peek(new TableName(name.name())).filter(fits).map(TableInfo::rows)
                : Optional.empty();
    }

    /** Whether replies carry types and layout, for a program. */
    public boolean isTyped() {
        return typed;
    }

    void setTyped(boolean typed) {
        this.typed = typed;
    }

    void setKnowsTimeType(boolean knows) {
        knowsTimeType = knows;
    }

    /** A client from before the type {@code time} would fail on its name. The values are text to any client. */
    private static Result withTimesAsText(Result columns) {
        return columns.withRows(Rows.map(columns.rows(), row -> {
            List<@Nullable Object> changed = new ArrayList<>(row);
            changed.set(1, "time".equals(row.get(1)) ? "text" : "TIME".equals(row.get(1)) ? "TEXT" : row.get(1));
            return changed;
        }));
    }

    /** A session can lower the host's limit but not raise it. Zero goes back to the host's. */
    void setTimeLimit(Duration wanted) {
        Duration ceiling = host.settings.timeLimit();
        timeLimit = wanted.isZero() || (!ceiling.isZero() && wanted.compareTo(ceiling) > 0) ? ceiling : wanted;
    }

    Work work() {
        return work;
    }

    void addWork(Work more) {
        work = work.plus(more);
    }

    @Override
    public void close() {
        if (heldTable != null) {
            host.data.release(heldTable);
        }
        names.close();
        files.close();
        onClose.run();
    }
}

package org.adit.server.session;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Function;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Limits;
import org.adit.protocol.TableInfo;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.result.Field;
import org.adit.protocol.result.Result;
import org.adit.protocol.result.Row;
import org.adit.protocol.result.Rows;
import org.adit.protocol.wire.Expression;
import org.adit.protocol.wire.Statement;
import org.adit.protocol.wire.StoredReply;
import org.adit.server.engine.Engine;
import org.adit.server.service.PreparedVerb;
import org.adit.server.service.verb.Context;
import org.adit.server.storage.Table;
import org.adit.server.storage.TableName;
import org.jspecify.annotations.Nullable;

/** The run of one statement. It sees one version of each table, and holds that until it is closed. */
final class Evaluation implements AutoCloseable {
    final Session session;
    final Context context;

    private final Map<String, Table> versions = new HashMap<>();
    private final Map<Table, Engine> engines = new HashMap<>();
    private final List<Table> held = new ArrayList<>();
    private @Nullable Context inSearchPlace;

    Evaluation(Session session, Context context) {
        this.session = session;
        this.context = context;
    }

    Result run(Statement statement) {
        String name = statement.name();
        if (name != null) {
            session.names.checkRoomFor(name);
        }
        followTemporaries(statement.expression());
        Operand value = evaluate(statement.expression());
        return name == null
                ? rowsOf(value, 0)
                : Operand.Listed.nothing(assign(name, value)).result();
    }

    /** Beside a temporary, a table's name means the temporary's version, so that a change cannot split a zoom. */
    private void followTemporaries(Expression expression) {
        if (expression instanceof Expression.Name name) {
            Names.Named named = session.names.get(name.name());
            if (named != null && named.selection() != null) {
                Table table = named.selection().table();
                versions.putIfAbsent(table.info().name(), table);
                held.add(table.retain());
            }
        } else if (expression instanceof Expression.Member member) {
            followTemporaries(member.owner());
        } else if (expression instanceof Expression.Call call) {
            call.arguments().forEach(this::followTemporaries);
        }
    }

    private long assign(String name, Operand value) {
        if (value instanceof Operand.Selection selection) {
            return withEngine(selection, engine -> {
                long rows = engine.count(List.of(selection.cover()))[0];
                session.names.put(
                        name,
                        selection,
                        rows,
                        selection.cover().equals(Cover.ALL) ? new byte[0] : engine.save(selection.cover()));
                return rows;
            });
        }
        Result result = rowsOf(value, 0);
        LongAdder rows = new LongAdder();
        Result counted = result.withRows(Rows.map(result.rows(), row -> {
            context.workers().cancellation().check();
            rows.increment();
            return row;
        }));
        byte[] bytes = StoredReply.encode(counted, Limits.MAX_NAMED_RESULT_BYTES)
                .orElseThrow(() -> new AditException(
                        ErrorCode.LIMIT,
                        "a named list of rows can take " + (Limits.MAX_NAMED_RESULT_BYTES >> 20)
                                + " MB; name a slice of it"));
        session.names.put(name, null, rows.sum(), bytes);
        return rows.sum();
    }

    Operand evaluate(Expression expression) {
        return switch (expression) {
            case Expression.Literal literal -> Operand.Listed.of("value", literal.value());
            case Expression.Items items -> Operand.Listed.of("value", valueOf(items));
            case Expression.Name name -> lookUp(name.name());
            case Expression.Member member -> member(member);
            case Expression.Call call -> Functions.call(new Invocation(this, call, null));
        };
    }

    private Operand lookUp(String name) {
        Names.Named named = session.names.get(name);
        if (named != null) {
            byte[] bytes = session.names.bytesOf(named);
            Operand.Selection selection = named.selection();
            if (selection == null) {
                return new Operand.Listed(StoredReply.decode(bytes));
            }
            return selection.cover().equals(Cover.ALL)
                    ? selection
                    : withEngine(selection, engine -> {
                        engine.restore(selection.cover(), bytes);
                        return selection;
                    });
        }
        if (isTable(name)) {
            return table(name);
        }
        if (Functions.names().contains(name)) {
            return evaluate(Expression.call(name));
        }
        List<String> known = new ArrayList<>(session.names.all());
        context.data().names().forEach(table -> known.add(table.text()));
        known.addAll(Functions.names());
        throw new AditException(
                ErrorCode.UNKNOWN_NAME,
                "there is no temporary, table or function " + Wording.shorten(name) + "; "
                        + Wording.nearest(name, known)
                                .map(nearest -> "did you mean " + nearest + "?")
                                .orElse("see tables and help"));
    }

    private boolean isTable(String name) {
        return versions.containsKey(name)
                || (TableName.isValid(name) && context.data().contains(new TableName(name)));
    }

    Operand.Selection table(String name) {
        Table table = versions.computeIfAbsent(name, absent -> {
            held.add(context.data().open(new TableName(name)));
            return held.getLast();
        });
        return new Operand.Selection(table, null, Cover.ALL);
    }

    private Operand member(Expression.Member member) {
        Operand owner = evaluate(member.owner());
        if (owner instanceof Operand.Selection rows && rows.column() == null) {
            TableInfo table = rows.table().info();
            if (member.quoted()
                    || table.findColumn(member.name()).isPresent()
                    || !Functions.names().contains(member.name())) {
                return new Operand.Selection(
                        rows.table(), table.column(member.name()).name(), rows.cover());
            }
        }
        if (member.quoted()) {
            throw new AditException(ErrorCode.TYPE_MISMATCH, "only a table has columns; start from a table's name");
        }
        return Functions.call(new Invocation(this, Expression.call(member.name(), member.owner()), owner));
    }

    /** Null, a boolean, a value, or a list of these. */
    @Nullable
    Object valueOf(Expression expression) {
        if (expression instanceof Expression.Literal literal) {
            return literal.value();
        }
        if (expression instanceof Expression.Items items) {
            List<@Nullable Object> values = new ArrayList<>();
            items.items().forEach(item -> values.add(valueOf(item)));
            return values;
        }
        if (evaluate(expression) instanceof Operand.Listed listed
                && listed.result().fields().size() == 1) {
            List<Row> rows = listed.result()
                    .withRows(Rows.slice(listed.result().rows(), 0, 2))
                    .map(row -> row);
            if (rows.size() == 1) {
                return rows.getFirst().cells().getFirst();
            }
        }
        throw new AditException(
                ErrorCode.TYPE_MISMATCH,
                Wording.shorten(expression.toString())
                        + " is rows, and a single value is needed; put text in quotes, and give a verb a table and where:");
    }

    /** The rows of an operand, after the skipped ones. */
    Result rowsOf(Operand operand, long skipped) {
        if (operand instanceof Operand.Listed listed) {
            return skipped == 0
                    ? listed.result()
                    : listed.result().withRows(Rows.slice(listed.result().rows(), skipped, Long.MAX_VALUE));
        }
        Operand.Selection selection = (Operand.Selection) operand;
        List<String> columns =
                selection.column() == null ? selection.table().info().columnNames() : List.of(selection.column());
        Result.Builder result = Result.builder().field(columns.contains("row") ? "#row" : "row", Field.Style.VALUE);
        columns.forEach(column -> result.field(column, Field.Style.VALUE));
        return result.build(withEngine(selection, engine -> engine.read(selection.cover(), columns, skipped)));
    }

    <T> T withEngine(Operand.Selection selection, Function<Engine, T> work) {
        Engine engine = engines.computeIfAbsent(selection.table(), context::engine);
        return session.host.scheduler.runShort(context, () -> work.apply(engine));
    }

    /** A statement keeps one place among the searches until its last row is sent, and its other verbs run in that place. */
    Result run(PreparedVerb<?, ?> verb) {
        if (inSearchPlace != null) {
            return verb.run(inSearchPlace);
        }
        return session.host.scheduler.run(verb, context, placed -> inSearchPlace = placed);
    }

    @Override
    public void close() {
        engines.values().forEach(engine -> session.addWork(engine.work()));
        context.resources().close();
        held.forEach(Table::close);
    }
}

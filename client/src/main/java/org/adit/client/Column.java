package org.adit.client;

import java.math.BigDecimal;
import java.util.Collection;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.adit.protocol.Value;
import org.adit.protocol.result.Row;
import org.adit.protocol.wire.Expression;
import org.adit.protocol.wire.Fields;
import org.jspecify.annotations.Nullable;

/**
 * Some rows of a column, as an expression that the server evaluates each time it is asked. Values are strings,
 * numbers or {@link Value}s. Immutable.
 */
public sealed class Column permits Temporary {
    final AditClient client;
    final Expression expression;

    Column(AditClient client, Expression expression) {
        this.client = client;
        this.expression = expression;
    }

    /** A row's number, from 0, and its value, which is null if it is missing. */
    public record Cell(long row, @Nullable Value value) {}

    public Column select(Object value) {
        return derive("select", value);
    }

    /** The rows in a range, both ends included; null leaves an end open. */
    public Column select(@Nullable Object low, @Nullable Object high) {
        return new Column(client, Expression.call("select", expression, low, high));
    }

    public Column selectAny(Collection<?> values) {
        return derive("select", List.copyOf(values));
    }

    public Column selectMissing() {
        return derive("select", Expression.NIL);
    }

    /** The rows of this that are also in the other, which may be of another column. */
    public Column semijoin(Column other) {
        return combine("semijoin", other);
    }

    public Column union(Column other) {
        return combine("union", other);
    }

    public Column difference(Column other) {
        return combine("difference", other);
    }

    @SuppressWarnings("ReferenceEquality") // Names belong to one connection.
    private Column combine(String function, Column other) {
        if (other.client != client) {
            throw new IllegalArgumentException("the columns belong to different connections");
        }
        return derive(function, other.expression);
    }

    private Column derive(String function, Object argument) {
        return new Column(client, Expression.call(function, expression, argument));
    }

    /** Evaluates the rows now and keeps them on the server, with the version of the table that they came from. */
    public Temporary keep() {
        return client.keep(expression);
    }

    public long count() {
        return ask("count").integer(0);
    }

    public BigDecimal sum() {
        return Fields.decimal(ask("sum").text(0));
    }

    public Optional<Value> min() {
        return Optional.ofNullable(ask("min").optional(0, Value.class));
    }

    public Optional<Value> max() {
        return Optional.ofNullable(ask("max").optional(0, Value.class));
    }

    private Row ask(String function) {
        return client.call(Expression.call(function, expression))
                .map(row -> row)
                .get(0);
    }

    /** The number of rows of each value, ascending. Missing values are left out; {@link #selectMissing} counts them. */
    public NavigableMap<Value, Long> histogram() {
        NavigableMap<Value, Long> counts = new TreeMap<>();
        for (Row row : client.call(Expression.call("histogram", expression)).map(row -> row)) {
            Optional.ofNullable(row.optional(0, Value.class)).ifPresent(value -> counts.put(value, row.integer(1)));
        }
        return counts;
    }

    /** Up to {@code count} rows, after skipping some. */
    public List<Cell> slice(long skipped, int count) {
        return client.call(Expression.call("slice", expression, skipped, count))
                .map(row -> new Cell(row.integer(0), row.optional(1, Value.class)));
    }
}

package org.adit.protocol.condition;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ColumnType;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Limits;
import org.adit.protocol.TableInfo;
import org.adit.protocol.Value;
import org.adit.protocol.Wording;

/** Reads SQL-like text such as {@code age <= 21 and town in ('Miami', 'Denver')} as a cover of a table. */
public final class ConditionParser {
    private static final Map<String, Operator> COMPARISONS = Map.of(
            "=", Operator.EQUAL,
            "==", Operator.EQUAL,
            "!=", Operator.NOT_EQUAL,
            "<>", Operator.NOT_EQUAL,
            "<", Operator.BELOW,
            "<=", Operator.AT_MOST,
            ">", Operator.ABOVE,
            ">=", Operator.AT_LEAST);

    private final Tokens tokens;
    private final TableInfo table;
    private int terms;

    private ConditionParser(String text, TableInfo table) {
        this.tokens = new Tokens(text);
        this.table = table;
    }

    /** Each literal takes the type of its column, so {@code zip = 01234} finds the text. */
    public static Cover parse(String text, TableInfo table) {
        checkLimit(text.length(), Limits.MAX_CONDITION_LENGTH, "character");
        ConditionParser parser = new ConditionParser(text, table);
        Cover cover = parser.difference(0);
        if (parser.tokens.kind() != Tokens.Kind.END) {
            throw parser.tokens.unexpected("'and', 'or' or the end");
        }
        return cover;
    }

    private static void checkLimit(int amount, int limit, String noun) {
        if (amount > limit) {
            throw new AditException(
                    ErrorCode.LIMIT, "a condition can have at most " + Wording.count(limit, noun) + "; simplify it");
        }
    }

    /** As in SQL, each {@code except} takes from all that stands before it. */
    private Cover difference(int nesting) {
        checkLimit(nesting, Limits.MAX_CONDITION_NESTING, "nested bracket");
        Cover included = disjunction(nesting);
        List<Cover> excluded = new ArrayList<>();
        while (tokens.accept("except")) {
            excluded.add(disjunction(nesting));
        }
        return excluded.isEmpty() ? included : included.difference(Cover.union(excluded));
    }

    private Cover disjunction(int nesting) {
        List<Cover> alternatives = new ArrayList<>();
        do {
            Cover conjunction = Cover.ALL;
            do {
                conjunction = conjunction.semijoin(term(nesting));
            } while (tokens.accept("and"));
            alternatives.add(conjunction);
        } while (tokens.accept("or"));
        return Cover.union(alternatives);
    }

    private Cover term(int nesting) {
        if (tokens.accept("(")) {
            Cover inner = difference(nesting + 1);
            tokens.expect(")");
            return inner;
        }
        checkLimit(++terms, Limits.MAX_CONDITION_TERMS, "term");
        if (tokens.accept("true")) {
            return Cover.ALL;
        }
        if (tokens.kind() != Tokens.Kind.WORD && tokens.kind() != Tokens.Kind.QUOTED_NAME) {
            throw tokens.unexpected("a column name");
        }
        String name = tokens.take();
        if (name.equalsIgnoreCase("sample") && tokens.accept("(")) {
            return sample();
        }
        ColumnInfo column = table.column(name);
        if (tokens.accept("between")) {
            Cover from = Cover.select(Condition.of(column.name(), Operator.AT_LEAST, bound(column)));
            tokens.expect("and");
            return from.and(Condition.of(column.name(), Operator.AT_MOST, bound(column)));
        }
        return Cover.select(test(column));
    }

    private Cover sample() {
        double share = Value.parseNumber(tokens.text())
                .map(Value.Numeric::toDouble)
                .filter(number -> number >= 0 && number <= 1)
                .orElseThrow(() -> tokens.unexpected("a share from 0 to 1"));
        tokens.take();
        tokens.expect(",");
        if (!(Value.parseNumber(tokens.text()).orElse(null) instanceof Value.Whole seed)) {
            throw tokens.unexpected("a whole number as the seed");
        }
        tokens.take();
        tokens.expect(")");
        return Cover.sample(share, seed.number());
    }

    private Condition test(ColumnInfo column) {
        for (Map.Entry<String, Operator> comparison : COMPARISONS.entrySet()) {
            if (tokens.accept(comparison.getKey())) {
                return Condition.of(
                        column.name(),
                        comparison.getValue(),
                        comparison.getValue().isUpperBound()
                                        || comparison.getValue().isLowerBound()
                                ? bound(column)
                                : literal(column));
            }
        }
        if (tokens.accept("is")) {
            Operator operator = tokens.accept("not") ? Operator.IS_NOT_MISSING : Operator.IS_MISSING;
            if (!tokens.accept("null")) {
                tokens.expect("missing");
            }
            return Condition.of(column.name(), operator);
        }
        boolean negated = tokens.accept("not");
        if (tokens.accept("in")) {
            return new Condition(column.name(), negated ? Operator.NOT_IN : Operator.IN, list(column));
        }
        if (!tokens.accept("like")) {
            throw tokens.unexpected(
                    negated ? "'in' or 'like'" : "=, !=, <, <=, >, >=, between, in, like or is missing");
        }
        if (column.type() != ColumnType.TEXT && column.type() != ColumnType.TIME) {
            throw new AditException(
                    ErrorCode.TYPE_MISMATCH,
                    "like needs text, and " + column.name() + " holds "
                            + column.type().plural() + "; use = or between");
        }
        return Condition.of(
                column.name(),
                negated ? Operator.NOT_LIKE : Operator.LIKE,
                literal(new ColumnInfo(column.name(), ColumnType.TEXT, 0, 0)));
    }

    private List<Value> list(ColumnInfo column) {
        List<Value> values = new ArrayList<>();
        tokens.expect("(");
        do {
            values.add(literal(column));
        } while (tokens.accept(","));
        tokens.expect(")");
        return values;
    }

    /** In the order of text 9 comes after 50, which nobody means by a bare number. */
    private Value bound(ColumnInfo column) {
        if (column.type() == ColumnType.TEXT
                && tokens.kind() == Tokens.Kind.WORD
                && Value.parseNumber(tokens.text()).isPresent()) {
            throw new AditException(
                    ErrorCode.TYPE_MISMATCH,
                    column.name() + " holds text, so it has no numeric order; see its values with describe, or write '"
                            + tokens.text() + "' to compare as text");
        }
        return literal(column);
    }

    private Value literal(ColumnInfo column) {
        if (tokens.kind() != Tokens.Kind.STRING
                && tokens.kind() != Tokens.Kind.END
                && Value.parseNumber(tokens.text()).isEmpty()
                && table.findColumn(tokens.text()).isPresent()) {
            throw new AditException(
                    ErrorCode.TYPE_MISMATCH,
                    "a column can be compared only with a value, and " + tokens.text()
                            + " is a column; for that text write '" + tokens.text() + "'");
        }
        if (tokens.kind() == Tokens.Kind.SYMBOL || tokens.kind() == Tokens.Kind.END) {
            throw tokens.unexpected("a value");
        }
        return column.parse(tokens.take());
    }
}

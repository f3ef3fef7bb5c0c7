package org.adit.server.formula;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ColumnType;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Limits;
import org.adit.protocol.Spelling;
import org.adit.protocol.TableInfo;
import org.adit.protocol.Value;
import org.adit.protocol.Wording;

/**
 * Reads an expression. From loose to tight, the grammar has {@code except}, {@code or}, {@code and}, {@code not}, tests,
 * sums, products and signs.
 *
 * <p>A column's name wins over any other reading, so {@code a-b} and {@code sum(x)} mean columns of those names if there
 * are any.
 */
public final class FormulaParser {
    private static final Map<String, Operation> COMPARISONS = new LinkedHashMap<>();

    static {
        Stream.of(Operation.AT_MOST, Operation.AT_LEAST, Operation.NOT_EQUAL)
                .forEach(test -> COMPARISONS.put(test.symbol, test));
        COMPARISONS.put("<>", Operation.NOT_EQUAL);
        COMPARISONS.put("==", Operation.EQUAL);
        Stream.of(Operation.EQUAL, Operation.BELOW, Operation.ABOVE)
                .forEach(test -> COMPARISONS.put(test.symbol, test));
    }

    private final FormulaText text;
    private final TableInfo table;
    private final List<String> names;
    private final Set<String> derived;
    private int nesting;
    private int operations;

    private FormulaParser(String source, TableInfo table, Set<String> derived, int nesting) {
        this.derived = derived;
        this.text = new FormulaText(source);
        this.table = table;
        this.names = table.columnNames().stream()
                .filter(name -> !derived.contains(name))
                .toList();
        this.nesting = nesting;
    }

    public static Formula parse(String source, TableInfo table) {
        return parse(source, table, Set.of());
    }

    /** The same for a table some of whose columns are named by their formulas. Those are read as the formulas. */
    public static Formula parse(String source, TableInfo table, Set<String> derived) {
        requireWithin(source.length(), Limits.MAX_CONDITION_LENGTH, "character");
        FormulaParser parser = new FormulaParser(source, table, derived, 0);
        return parser.column(source.strip()).orElseGet(parser::whole);
    }

    private Formula whole() {
        Formula formula = nested();
        if (!text.atEnd()) {
            throw text.unexpected("an operator or the end");
        }
        return formula;
    }

    private static void requireWithin(int amount, int limit, String noun) {
        if (amount > limit) {
            throw new AditException(
                    ErrorCode.LIMIT, "an expression can have at most " + Wording.count(limit, noun) + "; simplify it");
        }
    }

    private Formula nested() {
        return deeper(() -> chain(this::disjunction, Operation.EXCEPT));
    }

    private Formula deeper(Supplier<Formula> part) {
        requireWithin(nesting++, Limits.MAX_CONDITION_NESTING, "nested bracket");
        Formula formula = part.get();
        nesting--;
        return formula;
    }

    private Formula disjunction() {
        return chain(() -> chain(this::negation, Operation.AND), Operation.OR);
    }

    private Formula chain(Supplier<Formula> operand, Operation... joining) {
        Formula left = operand.get();
        while (true) {
            int at = text.position();
            Optional<Operation> next = Stream.of(joining)
                    .filter(operation -> text.accept(operation.symbol))
                    .findFirst();
            if (next.isEmpty()) {
                return left;
            }
            left = call(at, next.get(), List.of(left, operand.get()));
        }
    }

    private Formula negation() {
        int at = text.position();
        return column(text.peekWord()).isEmpty() && text.accept("not")
                ? call(at, Operation.NOT, List.of(deeper(this::negation)))
                : test();
    }

    private Formula test() {
        Formula left = sum();
        int at = text.position();
        for (Map.Entry<String, Operation> comparison : COMPARISONS.entrySet()) {
            if (text.accept(comparison.getKey())) {
                return call(
                        at,
                        comparison.getValue(),
                        List.of(
                                left,
                                comparison.getValue() == Operation.EQUAL || comparison.getValue() == Operation.NOT_EQUAL
                                        ? comparedWith(left)
                                        : boundOf(left)));
            }
        }
        if (text.accept("is")) {
            Operation test = text.accept("not") ? Operation.IS_NOT_MISSING : Operation.IS_MISSING;
            if (!text.accept("null")) {
                text.expect("missing");
            }
            return call(at, test, List.of(left));
        }
        boolean negated = text.accept("not");
        if (text.accept("between")) {
            Formula low = call(at, Operation.AT_LEAST, List.of(left, boundOf(left)));
            text.expect("and");
            Formula both =
                    call(at, Operation.AND, List.of(low, call(at, Operation.AT_MOST, List.of(left, boundOf(left)))));
            return negated ? call(at, Operation.NOT, List.of(both)) : both;
        }
        if (text.accept("in")) {
            text.expect("(");
            return call(
                    at,
                    negated ? Operation.NOT_IN : Operation.IN,
                    Stream.concat(Stream.of(left), listOf(() -> comparedWith(left)).stream())
                            .toList());
        }
        if (text.accept("like")) {
            return call(
                    at,
                    negated ? Operation.NOT_LIKE : Operation.LIKE,
                    List.of(left, comparedWith(new Formula.Column("", ColumnType.TEXT))));
        }
        if (negated) {
            throw text.unexpected("'in', 'like' or 'between'");
        }
        return left;
    }

    /** As in a plain condition, a bare word that is no column is a value: {@code town = Miami}, or {@code day >= 2024-01-31}. */
    private Formula comparedWith(Formula left) {
        String word = text.peekWord();
        boolean isValue = !word.isEmpty()
                && left.type() != ColumnType.NUMBER
                && column(word).isEmpty()
                && !text.rest().substring(word.length()).stripLeading().startsWith("(")
                && new ColumnInfo("", left.type(), 0, 0).tryParse(word).isPresent();
        return isValue ? new Formula.Constant(Value.of(text.take(word)), ColumnType.TEXT) : sum();
    }

    /** A bare number is no bound for text, in whose order 9 comes after 50. It stays a number, and is refused. */
    private Formula boundOf(Formula left) {
        return left.type() == ColumnType.TEXT
                        && Value.parseNumber(text.peekWord()).isPresent()
                ? sum()
                : comparedWith(left);
    }

    private List<Formula> listOf(Supplier<Formula> item) {
        List<Formula> items = new ArrayList<>();
        do {
            items.add(item.get());
        } while (text.accept(","));
        text.expect(")");
        return items;
    }

    private Formula sum() {
        return chain(
                () -> chain(this::signed, Operation.MULTIPLY, Operation.DIVIDE), Operation.ADD, Operation.SUBTRACT);
    }

    private Formula signed() {
        int at = text.position();
        if (column(text.peekWord()).isPresent() || !text.accept("-")) {
            return primary();
        }
        Formula operand = deeper(this::signed);
        return operand instanceof Formula.Constant constant && constant.value() instanceof Value.Numeric number
                ? new Formula.Constant(Arithmetic.negate(number), ColumnType.NUMBER)
                : call(at, Operation.NEGATE, List.of(operand));
    }

    private Formula primary() {
        int at = text.position();
        if (text.peekQuote() == '\'') {
            return new Formula.Constant(Value.of(text.takeQuoted()), ColumnType.TEXT);
        }
        if (text.peekQuote() == '"') {
            return quotedName(text.takeQuoted());
        }
        if (text.accept("(")) {
            Formula inner = nested();
            text.expect(")");
            return inner;
        }
        Optional<Formula> odd = oddlyNamedColumn();
        if (odd.isPresent()) {
            return odd.get();
        }
        // Nobody means 2024-01-31 as the number 1992.
        String date = text.peekDate();
        if (!date.isEmpty()) {
            return new Formula.Constant(Value.of(text.take(date)), ColumnType.TEXT);
        }
        String number = text.peekNumber();
        if (!number.isEmpty()) {
            return new Formula.Constant(
                    Value.parseNumber(text.take(number)).orElseThrow(() -> text.error(at, "this number is too large")),
                    ColumnType.NUMBER);
        }
        String name = text.take(text.peekName());
        if (name.isEmpty()) {
            throw text.unexpected("a column, a value or a bracket");
        }
        if (text.accept("(")) {
            Operation function = Operation.function(name).orElseThrow(() -> unknownFunction(at, name));
            return call(at, function, listOf(this::nested));
        }
        return column(name)
                .or(() -> keywordValue(name))
                .orElseThrow(() -> TableInfo.unknownColumn(table.name(), name, names));
    }

    private static Optional<Formula> keywordValue(String name) {
        return name.matches("(?i)true|false")
                ? Optional.of(new Formula.Constant(Value.of(name.toLowerCase(Locale.ROOT)), ColumnType.BOOLEAN))
                : Value.parseNumber(name).map(infinity -> new Formula.Constant(infinity, ColumnType.NUMBER));
    }

    /** Takes the longest name with symbols in it that the text goes on with. */
    private Optional<Formula> oddlyNamedColumn() {
        String rest = text.rest();
        int plain = Math.max(text.peekName().length(), text.peekNumber().length());
        return names.stream()
                .filter(name -> name.length() > plain
                        && !name.contains("=")
                        && rest.regionMatches(true, 0, name, 0, name.length())
                        && name.chars().noneMatch(Character::isWhitespace)
                        && (rest.length() == name.length()
                                || (!Character.isLetterOrDigit(rest.charAt(name.length()))
                                        && rest.charAt(name.length()) != '_')))
                .max(Comparator.comparingInt(String::length))
                .flatMap(name -> column(text.take(rest.substring(0, name.length()))));
    }

    /** A derived column's name is its formula, which works on a table that does not have that column yet. */
    private Formula quotedName(String name) {
        return column(name).orElseGet(() -> {
            try {
                if (new FormulaParser(name, table, derived, nesting + 1).whole() instanceof Formula.Call call
                        && call.toString().equals(name)) {
                    return call;
                }
            } catch (AditException noFormula) {
                // Then it was meant as a name.
            }
            throw TableInfo.unknownColumn(table.name(), name, names);
        });
    }

    private Optional<Formula> column(String typed) {
        return Spelling.match(typed, names)
                .map(name -> new Formula.Column(name, table.column(name).type()));
    }

    private Formula call(int at, Operation operation, List<Formula> arguments) {
        requireWithin(++operations, Limits.MAX_CONDITION_TERMS, "operation");
        try {
            return Typing.call(operation, arguments);
        } catch (AditException misfit) {
            throw new AditException(
                    misfit.code(),
                    "cannot use the expression at character " + (at + 1) + ": " + misfit.getMessage(),
                    misfit);
        }
    }

    private AditException unknownFunction(int at, String name) {
        String remedy = name.matches("(?i)sum|median|quantile|corr|avg|mean|count|p\\d+")
                ? "a figure of many rows can only be a whole --target, such as median(x), or sum(a)/sum(b) with any arithmetic inside the brackets"
                : name.matches("(?i)min|max|percentile|std\\w*|var|variance")
                        ? "a --target can be a mean, sum(a)/sum(b), median(x), p95(x), quantile(x, 0.999) or corr(x, y), and least and greatest choose within a row"
                        : Wording.nearest(name, Operation.functionNames())
                                .map(nearest -> "did you mean " + nearest + "?")
                                .orElse("there are " + String.join(", ", Operation.functionNames()));
        return new AditException(
                ErrorCode.SYNTAX,
                "cannot read the expression at character " + (at + 1) + ": there is no function "
                        + Wording.shorten(name) + "; " + remedy);
    }
}

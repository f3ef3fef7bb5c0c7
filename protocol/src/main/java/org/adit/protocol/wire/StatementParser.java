package org.adit.protocol.wire;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Limits;
import org.adit.protocol.Value;
import org.adit.protocol.Wording;
import org.jspecify.annotations.Nullable;

/** Reads one line as a {@link Statement}. */
public final class StatementParser {
    private static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}\\p{Nd}_]*+");
    private static final Pattern NUMBER = Pattern.compile("[+-]?(\\d++(\\.\\d++)?|\\.\\d++)([eE][+-]?\\d++)?");
    private static final Map<String, Expression> CONSTANTS =
            Map.of("nil", Expression.NIL, "true", Expression.of(true), "false", Expression.of(false));

    private final String line;
    private int position;

    private StatementParser(String line) {
        this.line = line;
    }

    /** The statement of a line; none if it is blank or a comment. */
    public static Optional<Statement> parse(String line) {
        StatementParser parser = new StatementParser(line);
        if (parser.atEnd()) {
            return Optional.empty();
        }
        String name = parser.label('=');
        if (name != null && CONSTANTS.containsKey(name)) {
            throw parser.error("a name other than " + name);
        }
        Statement statement = new Statement(name, parser.expression(0));
        parser.accept(';');
        if (!parser.atEnd()) {
            throw parser.error("the end of the line");
        }
        return Optional.of(statement);
    }

    public static boolean isName(String text) {
        return NAME.matcher(text).matches();
    }

    /** A name and the mark after it, or null with nothing consumed. */
    private @Nullable String label(char mark) {
        int start = position;
        String name = match(NAME);
        if (name != null && accept(mark)) {
            return name;
        }
        position = start;
        return null;
    }

    private Expression expression(int nesting) {
        Expression expression = primary(checked(nesting));
        for (int depth = nesting; accept('.'); ) {
            depth = checked(depth + 1);
            if (atQuote()) {
                expression = new Expression.Member(expression, string(), true);
                continue;
            }
            String name = match(NAME);
            if (name == null) {
                throw error("a column or a function");
            }
            expression = accept('(')
                    ? call(name, List.of(expression), depth)
                    : new Expression.Member(expression, name, false);
        }
        return expression;
    }

    private static int checked(int nesting) {
        if (nesting > Limits.MAX_STATEMENT_NESTING) {
            throw new AditException(
                    ErrorCode.LIMIT,
                    "a statement can nest at most " + Limits.MAX_STATEMENT_NESTING + " calls; name its parts");
        }
        return nesting;
    }

    private Expression primary(int nesting) {
        if (atQuote()) {
            return Expression.of(string());
        }
        if (accept('[')) {
            List<Expression> items = new ArrayList<>();
            while (hasItem(']', items.isEmpty())) {
                items.add(expression(nesting + 1));
            }
            return new Expression.Items(items);
        }
        String number = match(NUMBER);
        if (number != null) {
            // Digits that a number would not keep stay text, as they do in a file.
            boolean code = number.matches("[+-]?0\\d.*")
                    || (number.matches("[+-]?\\d{19,}")
                            && new BigInteger(Wording.shorten(number).replace(".", "")).bitLength() > 63);
            return code
                    ? Expression.of(number)
                    : Expression.of(Value.parseNumber(number).orElseThrow(() -> error("a smaller number")));
        }
        String name = match(NAME);
        if (name == null) {
            throw error("a name, a number, a string or a list");
        }
        Expression constant = CONSTANTS.get(name);
        return constant != null ? constant : accept('(') ? call(name, List.of(), nesting) : new Expression.Name(name);
    }

    private Expression call(String function, List<Expression> receiver, int nesting) {
        List<Expression> arguments = new ArrayList<>(receiver);
        if (CONSTANTS.containsKey(function)) {
            throw error("a function, which " + function + " is not,");
        }
        Map<String, Expression> options = new LinkedHashMap<>();
        for (boolean first = true; hasItem(')', first); first = false) {
            String option = label(':');
            if (option == null) {
                arguments.add(expression(nesting + 1));
            } else if (options.put(option, expression(nesting + 1)) != null) {
                throw error(option + " only once");
            }
        }
        return new Expression.Call(function, arguments, options);
    }

    private boolean hasItem(char closing, boolean first) {
        if (accept(closing)) {
            return false;
        }
        if (!first && !accept(',')) {
            throw error("',' or '" + closing + "'");
        }
        return true;
    }

    private String string() {
        char mark = line.charAt(position++);
        StringBuilder text = new StringBuilder();
        for (char c = nextInString(); c != mark; c = nextInString()) {
            text.append(c == '\\' ? escaped() : c);
        }
        return text.toString();
    }

    private char nextInString() {
        if (position == line.length()) {
            throw error("a closing quote");
        }
        return line.charAt(position++);
    }

    private char escaped() {
        char c = nextInString();
        int known = "ntr\\\"'".indexOf(c);
        if (known >= 0) {
            return "\n\t\r\\\"'".charAt(known);
        }
        if (c != 'u'
                || position + 4 > line.length()
                || !line.substring(position, position + 4).chars().allMatch(HexFormat::isHexDigit)) {
            throw error("\\\\, \\\", \\', \\n, \\t, \\r or \\uXXXX");
        }
        position += 4;
        return (char) HexFormat.fromHexDigits(line, position - 4, position);
    }

    private @Nullable String match(Pattern pattern) {
        skipSpaces();
        Matcher matcher = pattern.matcher(line).region(position, line.length());
        if (!matcher.lookingAt()) {
            return null;
        }
        position = matcher.end();
        return matcher.group();
    }

    private boolean accept(char expected) {
        boolean found = !atEnd() && line.charAt(position) == expected;
        position += found ? 1 : 0;
        return found;
    }

    private boolean atQuote() {
        return !atEnd() && (line.charAt(position) == '"' || line.charAt(position) == '\'');
    }

    private boolean atEnd() {
        skipSpaces();
        return position == line.length() || line.charAt(position) == '#';
    }

    private void skipSpaces() {
        while (position < line.length() && Character.isWhitespace(line.charAt(position))) {
            position++;
        }
    }

    /** Repeats nothing of the line, which may hold a token. */
    private AditException error(String expected) {
        return new AditException(
                ErrorCode.SYNTAX, "expected " + expected + " at character " + (position + 1) + "; see: help");
    }
}

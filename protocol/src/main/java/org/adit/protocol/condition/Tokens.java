package org.adit.protocol.condition;

import java.util.HexFormat;
import java.util.List;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Wording;

/** Cuts the text of a condition into tokens, one at a time. */
final class Tokens {
    enum Kind {
        /** A keyword, a plain name, a number or an unquoted value. */
        WORD,
        QUOTED_NAME,
        STRING,
        SYMBOL,
        END
    }

    private static final List<String> SYMBOLS = List.of("<=", ">=", "!=", "<>", "==", "=", "<", ">", "(", ")", ",");
    private static final String ENDS_WORD = "<>=!(),'\"";

    private final String source;
    private int position;
    private int start;
    private Kind kind = Kind.END;
    private String text = "";

    Tokens(String source) {
        this.source = source;
        advance();
    }

    Kind kind() {
        return kind;
    }

    String text() {
        return text;
    }

    /** Returns the current token's text and moves on. */
    String take() {
        String taken = text;
        advance();
        return taken;
    }

    /** Moves on if the current token is this keyword or symbol. */
    boolean accept(String expected) {
        boolean found = (kind == Kind.WORD || kind == Kind.SYMBOL) && text.equalsIgnoreCase(expected);
        if (found) {
            advance();
        }
        return found;
    }

    void expect(String expected) {
        if (!accept(expected)) {
            throw unexpected("'" + expected + "'");
        }
    }

    AditException unexpected(String expected) {
        String found = kind == Kind.END ? "the end" : Wording.shorten(source.substring(start, position));
        return error("expected " + expected + " but found " + found);
    }

    private AditException error(String problem) {
        return new AditException(
                ErrorCode.SYNTAX,
                "cannot read the condition at character " + (start + 1) + ": " + problem
                        + "; conditions look like: age <= 21 and \"home town\" = 'New York'");
    }

    private void advance() {
        while (position < source.length() && Character.isWhitespace(source.charAt(position))) {
            position++;
        }
        start = position;
        if (position == source.length()) {
            kind = Kind.END;
        } else if (isQuote(position)) {
            readQuoted(false);
        } else if (Character.toUpperCase(source.charAt(position)) == 'E' && isQuote(position + 1)) {
            position++;
            readQuoted(true);
        } else {
            readUnquoted();
        }
    }

    private boolean isQuote(int index) {
        return index < source.length() && (source.charAt(index) == '\'' || source.charAt(index) == '"');
    }

    private void readUnquoted() {
        for (String symbol : SYMBOLS) {
            if (source.startsWith(symbol, position)) {
                kind = Kind.SYMBOL;
                text = symbol;
                position += symbol.length();
                return;
            }
        }
        do {
            position++;
        } while (position < source.length()
                && !Character.isWhitespace(source.charAt(position))
                && ENDS_WORD.indexOf(source.charAt(position)) < 0);
        kind = Kind.WORD;
        text = source.substring(start, position);
    }

    private void readQuoted(boolean escapes) {
        char mark = source.charAt(position++);
        StringBuilder content = new StringBuilder();
        while (true) {
            char c = nextQuotedCharacter();
            if (c == mark) {
                if (position == source.length() || source.charAt(position) != mark) {
                    break;
                }
                position++;
            }
            content.append(escapes && c == '\\' ? readEscape() : c);
        }
        kind = mark == '"' ? Kind.QUOTED_NAME : Kind.STRING;
        text = content.toString();
    }

    private char nextQuotedCharacter() {
        if (position == source.length()) {
            throw error("this quote is never closed");
        }
        return source.charAt(position++);
    }

    private char readEscape() {
        char c = nextQuotedCharacter();
        return switch (c) {
            case 'n' -> '\n';
            case 'r' -> '\r';
            case 't' -> '\t';
            case 'u' -> readCodeUnit();
            default -> c;
        };
    }

    private char readCodeUnit() {
        int unit = 0;
        for (int i = 0; i < 4; i++) {
            char digit = nextQuotedCharacter();
            if (!HexFormat.isHexDigit(digit)) {
                throw error("\\u needs four hexadecimal digits");
            }
            unit = unit * 16 + HexFormat.fromHexDigit(digit);
        }
        return (char) unit;
    }
}

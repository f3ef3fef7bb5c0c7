package org.adit.server.formula;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Wording;

/** A position in the text of a formula, which moves on as names, values and symbols are taken. */
final class FormulaText {
    private static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}\\p{Nd}_]*+");
    private static final Pattern NUMBER = Pattern.compile("(\\d++(\\.\\d*+)?|\\.\\d++)([eE][+-]?\\d++)?(?![\\p{L}_])");
    /** What a plain condition takes for one word. It may be the name of a column, such as a-b. */
    private static final Pattern WORD = Pattern.compile("[^\\s<>=!(),'\"]++");

    private static final Pattern DATE = Pattern.compile("\\d{4}-\\d\\d-\\d\\d(?![\\d.\\p{L}_])");

    private static final Pattern QUOTE = Pattern.compile("[eE]?['\"]");

    private static final Pattern ESCAPE = Pattern.compile("(?s)\\\\(u\\p{XDigit}{4}|.)");

    private final String source;
    private int position;

    FormulaText(String source) {
        this.source = source;
    }

    int position() {
        while (position < source.length() && Character.isWhitespace(source.charAt(position))) {
            position++;
        }
        return position;
    }

    void moveTo(int other) {
        position = other;
    }

    boolean atEnd() {
        return position() == source.length();
    }

    String rest() {
        return source.substring(position());
    }

    private String peek(Pattern pattern) {
        Matcher found = pattern.matcher(source).region(position(), source.length());
        return found.lookingAt() ? found.group() : "";
    }

    /** These are empty if the text does not go on with such a thing. */
    String peekName() {
        return peek(NAME);
    }

    String peekNumber() {
        return peek(NUMBER);
    }

    String peekDate() {
        return peek(DATE);
    }

    String peekWord() {
        return peekQuote() == 0 ? peek(WORD) : "";
    }

    /** The kind of quote that opens here, or 0. */
    char peekQuote() {
        String opening = peek(QUOTE);
        return opening.isEmpty() ? 0 : opening.charAt(opening.length() - 1);
    }

    String take(String peeked) {
        position = position() + peeked.length();
        return peeked;
    }

    /** Takes a symbol, or a whole keyword in any letter case. */
    boolean accept(String expected) {
        boolean found = Character.isLetter(expected.charAt(0))
                ? peekName().equalsIgnoreCase(expected)
                : source.startsWith(expected, position());
        position += found ? expected.length() : 0;
        return found;
    }

    void expect(String expected) {
        if (!accept(expected)) {
            throw unexpected("'" + expected + "'");
        }
    }

    /** Takes quoted text or a quoted name.  An E before the quote turns backslash escapes on. */
    String takeQuoted() {
        char mark = peekQuote();
        int start = position();
        boolean escapes = source.charAt(start) != mark;
        int end = source.indexOf(mark, start) + 1;
        while (end < source.length() && (source.charAt(end) != mark || source.startsWith("" + mark + mark, end))) {
            end += source.charAt(end) == mark || (escapes && source.charAt(end) == '\\') ? 2 : 1;
        }
        if (end >= source.length()) {
            throw error(start, "this quote is never closed");
        }
        position = end + 1;
        String content = source.substring(source.indexOf(mark, start) + 1, end).replace("" + mark + mark, "" + mark);
        return escapes
                ? ESCAPE.matcher(content).replaceAll(escape -> Matcher.quoteReplacement(unescape(escape.group(1))))
                : content;
    }

    private static String unescape(String code) {
        return switch (code) {
            case "n" -> "\n";
            case "r" -> "\r";
            case "t" -> "\t";
            default -> code.length() > 4 ? Character.toString(Integer.parseInt(code.substring(1), 16)) : code;
        };
    }

    AditException unexpected(String expected) {
        return error(
                position(),
                "expected " + expected + " but found "
                        + (atEnd() ? "the end" : Wording.shorten(peekWord().isEmpty() ? rest() : peekWord())));
    }

    AditException error(int at, String problem) {
        return new AditException(
                ErrorCode.SYNTAX,
                "cannot read the expression at character " + (at + 1) + ": " + problem
                        + "; expressions look like: (price - cost) / price > 0.2 and weekday(day) = 'sat'");
    }
}

package org.adit.server.mining.patterns.baskets;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * How one cell lists several items.
 *
 * @param separator the text between them, as in {@code tea;jam}. It is empty for lists in brackets, as JSON, Python
 *     and PostgreSQL write them
 */
public record ItemList(String separator) {
    public static final ItemList BRACKETED = new ItemList("");

    private static final Pattern IN_BRACKETS =
            Pattern.compile("(?s)\\[(?!\\s*[\\[{]).*]|\\{(?!\\s*(\\{|[\"'][^\"']*[\"']\\s*:)).*}|\\(([\"'].*)?\\)");
    private static final Pattern QUANTITY = Pattern.compile("^\\d{1,4} ?[x×] (?=\\p{L})");
    private static final Pattern CODE_POINT = Pattern.compile("u\\p{XDigit}{4}");
    private static final Set<String> NOTHING = Set.of("null", "NULL", "None", "nan", "NaN");

    /** Whether a text is one flat list. Objects and lists of lists are not. */
    public static boolean isBracketed(String text) {
        return IN_BRACKETS.matcher(text).matches();
    }

    /** The items of a cell, without the spaces around them and a quantity such as {@code 2 x}. An item in quotes may hold the separator. */
    public List<String> split(String cell) {
        boolean hasBrackets = separator.isEmpty();
        if (hasBrackets && !isBracketed(cell)) {
            return List.of(cell);
        }
        String text = hasBrackets ? cell.substring(1, cell.length() - 1) : cell;
        String between = hasBrackets ? "," : separator;
        List<String> items = new ArrayList<>();
        int at = 0;
        while (at < text.length()) {
            char first = text.charAt(at);
            StringBuilder quoted = new StringBuilder();
            int afterQuote = first == '"' || (hasBrackets && first == '\'') ? readQuoted(text, at, quoted) : -1;
            if (afterQuote >= 0
                    && (hasBrackets || afterQuote == text.length() || text.startsWith(between, afterQuote))) {
                items.add(quoted.toString().strip());
                at = afterQuote;
            } else if (text.startsWith(between, at)) {
                at += between.length();
            } else if (Character.isWhitespace(first)) {
                at++;
            } else {
                int next = text.indexOf(between, at);
                int end = next < 0 ? text.length() : next;
                String bare = text.substring(at, end).strip();
                items.add(
                        hasBrackets && NOTHING.contains(bare)
                                ? ""
                                : QUANTITY.matcher(bare).replaceFirst(""));
                at = end;
            }
        }
        items.removeIf(String::isEmpty);
        return items;
    }

    /** Copies the item that opens with a quote, and returns the position after its closing one, or -1 if it has none. */
    private int readQuoted(String text, int start, StringBuilder item) {
        for (int at = start + 1; at < text.length(); at++) {
            char letter = text.charAt(at);
            if (letter == text.charAt(start)) {
                return at + 1;
            }
            if (letter == '\\' && separator.isEmpty() && at + 1 < text.length()) {
                letter = text.charAt(++at);
                if (CODE_POINT.matcher(text).region(at, text.length()).lookingAt()) {
                    letter = (char) HexFormat.fromHexDigits(text, at + 1, at + 5);
                    at += 4;
                } else if ("nrt".indexOf(letter) >= 0) {
                    letter = "\n\r\t".charAt("nrt".indexOf(letter));
                }
            }
            item.append(letter);
        }
        return -1;
    }
}

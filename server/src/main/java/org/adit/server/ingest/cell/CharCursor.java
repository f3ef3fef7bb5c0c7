package org.adit.server.ingest.cell;

/** A position in a cell, for the parsers that take it apart by hand. */
final class CharCursor {
    private String text = "";
    private int at;

    void start(String cell) {
        text = cell;
        at = 0;
    }

    int position() {
        return at;
    }

    void moveTo(int position) {
        at = position;
    }

    boolean atEnd() {
        return at == text.length();
    }

    /** The character this far ahead, or 0 past the end. */
    char peek(int ahead) {
        return at + ahead < text.length() ? text.charAt(at + ahead) : 0;
    }

    char take() {
        return text.charAt(at++);
    }

    /** Moves on if the next character is one of these. */
    boolean accept(String characters) {
        boolean found = !atEnd() && characters.indexOf(text.charAt(at)) >= 0;
        at += found ? 1 : 0;
        return found;
    }

    /** The length of the run of digits that starts this far ahead. */
    int digitsAt(int ahead) {
        int count = 0;
        while (peek(ahead + count) >= '0' && peek(ahead + count) <= '9') {
            count++;
        }
        return count;
    }

    /** Takes this many digits, up to nine, as a number. */
    int number(int digits) {
        int number = 0;
        for (int i = 0; i < digits; i++) {
            number = number * 10 + (take() - '0');
        }
        return number;
    }

    /** Takes the letters and currency signs that come next. */
    String word() {
        int from = at;
        while (Character.isLetter(peek(0)) || Character.getType(peek(0)) == Character.CURRENCY_SYMBOL) {
            at++;
        }
        return from == at ? "" : text.substring(from, at);
    }

    void skipSpaces() {
        while (Character.isSpaceChar(peek(0))) {
            at++;
        }
    }

    /** One or two digits, or -1. */
    int smallNumber() {
        int width = digitsAt(0);
        return width == 1 || width == 2 ? number(width) : -1;
    }
}

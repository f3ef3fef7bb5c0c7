package org.adit.server.ingest.cell;

import static java.nio.charset.StandardCharsets.UTF_8;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.Map;
import org.adit.server.ingest.cell.CellParser.Kind;
import org.jspecify.annotations.Nullable;

/** Reads one number as people write it: with either decimal mark, thousands, brackets, and percent and currency signs. */
final class WrittenNumberParser {
    private static final int MAX_LENGTH = 80;
    private static final String MINUS_SIGNS = "-\u2212\u2013";
    private static final String NEUTRAL_SEPARATORS = " '\u00a0\u202f\u2009\u2019";

    /** The powers of ten that follow an amount of money, as in $75 B. */
    private static final Map<String, Integer> MAGNITUDES = Map.ofEntries(
            Map.entry("k", 3),
            Map.entry("thousand", 3),
            Map.entry("m", 6),
            Map.entry("mm", 6),
            Map.entry("mn", 6),
            Map.entry("mio", 6),
            Map.entry("million", 6),
            Map.entry("b", 9),
            Map.entry("bn", 9),
            Map.entry("mrd", 9),
            Map.entry("billion", 9),
            Map.entry("t", 12),
            Map.entry("tn", 12),
            Map.entry("trillion", 12));

    private final DecimalMark mark;
    private final boolean forced;
    private final PlainNumberParser plain;
    private final CharCursor cell = new CharCursor();
    /** The current number, rewritten for the plain parser. The first byte is kept for its sign. */
    private final byte[] digits = new byte[MAX_LENGTH + 2];

    private int length;
    private double fraction;
    private @Nullable Notation notation;

    /**
     * How a number was written.
     *
     * @param groups how many thousands separators it has
     * @param dependsOnMark whether it has a point or a comma
     * @param fitsEitherMark whether it is a number with the other decimal mark too, as 1,234 is
     */
    record Notation(String unit, int groups, boolean hasMark, boolean dependsOnMark, boolean fitsEitherMark) {}

    /** The digits go to {@code plain}, which then has the value of a whole number. */
    WrittenNumberParser(DecimalMark mark, boolean forced, PlainNumberParser plain) {
        this.mark = mark;
        this.forced = forced;
        this.plain = plain;
    }

    /** False for most cells that are no numbers. */
    boolean mayRead(byte[] text, int from, int to) {
        return to - from <= MAX_LENGTH && !startsOtherwise(text, from, to) && mayBeNumber(text, from, to);
    }

    /** Whether the cell starts as a date or a time does, or with more letters than a currency has. */
    private boolean startsOtherwise(byte[] text, int from, int to) {
        int at = from;
        while (at < to && PlainNumberParser.isDigit(text[at])) {
            at++;
        }
        if (at > from) {
            return at + 1 < to
                    && (text[at] == '-' || text[at] == '/' || text[at] == ':')
                    && PlainNumberParser.isDigit(text[at + 1]);
        }
        while (at < to && (text[at] | ' ') >= 'a' && (text[at] | ' ') <= 'z') {
            at++;
        }
        return !forced && at - from > Units.MAX_CURRENCY_LENGTH && at - from != "infinity".length();
    }

    /** Rejects most words cheaply, before a string is made of them. */
    private static boolean mayBeNumber(byte[] text, int from, int to) {
        int last = text[to - 1] | ' ';
        boolean maybeInfinity = to - from <= "-infinity".length() && (last == 'f' || last == 'y' || last < 0);
        for (int at = from; at < Math.min(to, from + 10); at++) {
            if (PlainNumberParser.isDigit(text[at]) || text[at] < 0) {
                return true;
            }
        }
        return maybeInfinity;
    }

    /** With {@code percentAsFraction}, 15% is 0.15 and has no unit. */
    Kind parse(String text, boolean percentAsFraction) {
        notation = null;
        cell.start(text);
        boolean bracketed = cell.accept("(");
        int minuses = (bracketed ? 1 : 0) + sign();
        String unit = unit();
        if (unit.equals("∞") || unit.equalsIgnoreCase("inf") || unit.equalsIgnoreCase("infinity")) {
            fraction = minuses > 0 ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
            return cell.atEnd() && !bracketed ? Kind.FRACTION : Kind.WORD;
        }
        if (!unit.isEmpty()) {
            minuses += sign();
            if (!bracketed && cell.accept("(")) {
                bracketed = true;
                minuses++;
            }
        }
        length = 1;
        int leading = copyDigits();
        boolean mayGroup = leading >= 1 && leading <= 3 && digits[1] != '0';
        char separator = cell.peek(0);
        int groups = mayGroup ? copyGroups(separator) : 0;
        boolean hasMark = cell.peek(0) == mark.symbol;
        int decimals = hasMark ? copyDecimals() : 0;
        boolean scientific = copyExponent();
        if (leading + decimals == 0 || groups < 0) {
            return Kind.WORD;
        }
        minuses += cell.accept(MINUS_SIGNS) ? 1 : 0;
        boolean closed = bracketed && cell.accept(")");
        int magnitude = forced && !scientific ? magnitude(unit) : 0;
        unit = unit.isEmpty() ? unit() : unit;
        if ((bracketed && !closed && !cell.accept(")")) || !cell.atEnd() || minuses > 1 || !isKnown(unit)) {
            return Kind.WORD;
        }
        if (unit.equals(Units.PERCENT) && percentAsFraction) {
            magnitude = -2;
            unit = "";
        }
        Kind kind = magnitude == 0 ? readPlain(minuses > 0) : readScaled(minuses > 0, magnitude);
        if (kind != Kind.WORD) {
            boolean usesRival = groups > 0 && separator == mark.other().symbol;
            boolean eitherWay = !scientific && (hasMark ? groups == 0 && mayGroup && decimals == 3 : groups == 1);
            notation = new Notation(unit, groups, hasMark, hasMark || usesRival, eitherWay);
        }
        return kind;
    }

    double fraction() {
        return fraction;
    }

    /** That of the last cell, or null if it was a word or an infinity. */
    @Nullable
    Notation notation() {
        return notation;
    }

    /** Takes a word such as B or million, if a currency stands before or after it. Elsewhere 75 m may be a length. */
    private int magnitude(String unitBefore) {
        int start = cell.position();
        Integer power = MAGNITUDES.get(unit().toLowerCase(Locale.ROOT));
        int end = cell.position();
        boolean isMoney = power != null && Units.isCurrency(unitBefore.isEmpty() ? unit() : unitBefore);
        cell.moveTo(isMoney ? end : start);
        return power != null && isMoney ? power : 0;
    }

    private Kind readScaled(boolean negative, int power) {
        double amount = new BigDecimal(new String(digits, 1, length - 1, UTF_8))
                .scaleByPowerOfTen(power)
                .doubleValue();
        fraction = negative ? -amount : amount;
        return Kind.FRACTION;
    }

    private int sign() {
        return !cell.accept("+") && cell.accept(MINUS_SIGNS) ? 1 : 0;
    }

    private String unit() {
        cell.skipSpaces();
        String unit = cell.accept("%") ? "%" : cell.accept("∞") ? "∞" : cell.word();
        cell.skipSpaces();
        return unit;
    }

    private boolean isKnown(String unit) {
        return unit.isEmpty() || forced || unit.equals(Units.PERCENT) || Units.isCurrency(unit);
    }

    private int copyDigits() {
        int count = cell.digitsAt(0);
        for (int i = 0; i < count; i++) {
            digits[length++] = (byte) cell.take();
        }
        return count;
    }

    /** Returns the number of groups, or -1. They have three digits, but in India all but the last have two. */
    private int copyGroups(char separator) {
        if (separator != mark.other().symbol && NEUTRAL_SEPARATORS.indexOf(separator) < 0) {
            return 0;
        }
        int groups = 0;
        int size = 3;
        boolean hadThree = false;
        for (; cell.peek(0) == separator && cell.digitsAt(1) > 0; groups++) {
            cell.take();
            size = copyDigits();
            if (size != 3 && (size != 2 || hadThree || separator != ',')) {
                return -1;
            }
            hadThree = size == 3;
        }
        return size == 3 ? groups : -1;
    }

    private int copyDecimals() {
        cell.take();
        digits[length++] = '.';
        return copyDigits();
    }

    private boolean copyExponent() {
        int signs = cell.peek(1) == '-' || cell.peek(1) == '+' ? 1 : 0;
        if ((cell.peek(0) != 'e' && cell.peek(0) != 'E') || cell.digitsAt(1 + signs) == 0) {
            return false;
        }
        for (int i = 0; i <= signs; i++) {
            digits[length++] = (byte) cell.take();
        }
        copyDigits();
        return true;
    }

    private Kind readPlain(boolean negative) {
        int from = 0;
        while (forced && from + 2 < length && digits[from + 1] == '0' && PlainNumberParser.isDigit(digits[from + 2])) {
            from++;
        }
        digits[from] = (byte) (negative ? '-' : '+');
        Kind kind = plain.parse(digits, from, length);
        if (kind == Kind.CODE && forced) {
            fraction = JavaDoubleParser.parseDouble(digits, from, length - from);
            return Kind.FRACTION;
        }
        fraction = plain.fraction();
        return kind;
    }
}

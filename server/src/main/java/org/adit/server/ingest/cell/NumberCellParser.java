package org.adit.server.ingest.cell;

import static java.nio.charset.StandardCharsets.UTF_8;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.adit.server.mining.patterns.itemsets.Kind;
import org.jspecify.annotations.Nullable;

/** Reads numbers as people write them: with either decimal mark, thousands, brackets, and percent and currency signs. */
public final class NumberCellParser implements CellParser {
    private static final int MAX_LENGTH = 80;
    private static final int MAX_CURRENCY_LENGTH = 3;
    /** With a plus in front, this many digits are a telephone number. */
    private static final int PHONE_DIGITS = 10;

    private static final String MINUS_SIGNS = "-\u2212\u2013";
    private static final String NEUTRAL_SEPARATORS = " '\u00a0\u202f\u2009\u2019";
    private static final Set<String> CURRENCY_WORDS = Set.of(
            "USD", "EUR", "GBP", "CHF", "JPY", "CNY", "INR", "CAD", "AUD", "SEK", "NOK", "DKK", "PLN", "kr", "zł",
            "Kč");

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

    private static final Pattern IP_ADDRESS = Pattern.compile("((25[0-5]|2[0-4]\\d|[01]?\\d?\\d)(\\.|$)){4}");

    private final DecimalMark mark;
    private final boolean forced;
    private final PlainNumberParser plain = new PlainNumberParser();
    private final CharCursor cell = new CharCursor();
    /** The current number, rewritten for the plain parser. The first byte is kept for its sign. */
    private final byte[] digits = new byte[MAX_LENGTH + 2];

    private final Set<String> units = new TreeSet<>();
    private String shownUnit = "";
    private int length;
    private double fraction;
    private @Nullable String ambiguousCell;
    private boolean proven;
    private boolean sawMark;
    private boolean sawGroups;
    private boolean sawBare;
    private boolean sawOther;

    /** A {@code forced} parser also reads codes such as 007 and amounts such as $75 B, and drops any unit. */
    public NumberCellParser(DecimalMark mark, boolean forced) {
        this.mark = mark;
        this.forced = forced;
    }

    /** Says what a workbook shows the column's other numbers in. Among fractions that it shows as percentages, the text 15% is 0.15. */
    public void expectUnit(String shown) {
        shownUnit = shown;
    }

    @Override
    public Kind parse(byte[] text, int from, int to) {
        Kind kind = mark == DecimalMark.POINT ? plain.parse(text, from, to) : Kind.WORD;
        if (!forced
                && text[from] == '+'
                && to - from > PHONE_DIGITS
                && new String(text, from, to - from, UTF_8).matches("\\+[\\d ]+")) {
            return Kind.CODE;
        }
        if (kind == Kind.WORD || (kind == Kind.CODE && forced)) {
            return to - from <= MAX_LENGTH && !startsOtherwise(text, from, to) && mayBeNumber(text, from, to)
                    ? parseWritten(new String(text, from, to - from, UTF_8))
                    : Kind.WORD;
        }
        if (plain.hasPoint() && !proven) {
            proven = !plain.couldBeGrouped();
            ambiguousCell = ambiguousCell == null ? new String(text, from, to - from, UTF_8) : ambiguousCell;
        }
        fraction = plain.fraction();
        sawBare = true;
        return kind;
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
        return !forced && at - from > MAX_CURRENCY_LENGTH && at - from != "infinity".length();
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

    private Kind parseWritten(String text) {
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
        if (unit.equals(Units.PERCENT) && shownUnit.equals(Units.FRACTION)) {
            magnitude = -2;
            unit = "";
        }
        Kind kind = magnitude == 0 ? readPlain(minuses > 0) : readScaled(minuses > 0, magnitude);
        if (kind != Kind.WORD) {
            boolean usesRival = groups > 0 && separator == mark.other().symbol;
            boolean eitherWay = !scientific && (hasMark ? groups == 0 && mayGroup && decimals == 3 : groups == 1);
            proven |= (hasMark || usesRival) && !eitherWay;
            ambiguousCell = ambiguousCell == null && (hasMark || usesRival) ? text : ambiguousCell;
            sawMark |= hasMark;
            sawGroups |= groups > 0;
            sawOther |= groups != 3 || !IP_ADDRESS.matcher(text).matches();
            sawBare |= unit.isEmpty();
            if (!unit.isEmpty() && units.size() < 3) {
                units.add(Units.areSame(unit, shownUnit) ? shownUnit : unit);
                if (!shownUnit.isEmpty()) {
                    units.add(shownUnit);
                }
            }
        }
        return kind;
    }

    /** Takes a word such as B or million, if a currency stands before or after it. Elsewhere 75 m may be a length. */
    private int magnitude(String unitBefore) {
        int start = cell.position();
        Integer power = MAGNITUDES.get(unit().toLowerCase(Locale.ROOT));
        int end = cell.position();
        boolean isMoney = power != null && isCurrency(unitBefore.isEmpty() ? unit() : unitBefore);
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
        return unit.isEmpty() || forced || unit.equals(Units.PERCENT) || isCurrency(unit);
    }

    /** Whether the text is the sign or the code of a currency. */
    public static boolean isCurrency(String unit) {
        return CURRENCY_WORDS.contains(unit)
                || (!unit.isEmpty()
                        && unit.length() <= MAX_CURRENCY_LENGTH
                        && Character.getType(unit.charAt(unit.length() - 1)) == Character.CURRENCY_SYMBOL);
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

    @Override
    public long whole() {
        return plain.whole();
    }

    @Override
    public double fraction() {
        return fraction;
    }

    public DecimalMark mark() {
        return mark;
    }

    public FractionDigits fractionDigits() {
        return plain.fractionDigits();
    }

    /** Whether a cell was like 1E3, which programs do not write for a number and which may be a code. */
    public boolean sawBareExponent() {
        return plain.sawBareExponent();
    }

    /** Whether the cells are bare digits that could be versions or lists of choices as well as numbers. */
    public boolean mayBeLabels() {
        return units.isEmpty() && !sawGroups && fractionDigits().mayBeLabels();
    }

    public boolean sawDecimalComma() {
        return sawMark && mark == DecimalMark.COMMA;
    }

    public boolean sawGroups() {
        return sawGroups;
    }

    /** Whether every cell so far is like 192.168.100.200. */
    public boolean sawOnlyAddresses() {
        return sawGroups && !sawOther;
    }

    /** Whether the numbers cannot be compared, because they have different signs or units. */
    public boolean mixesUnits() {
        return units.size() > 1;
    }

    public String units() {
        return String.join(" and ", units);
    }

    @Override
    public Optional<String> ambiguousCell() {
        return proven ? Optional.empty() : Optional.ofNullable(ambiguousCell);
    }

    @Override
    public boolean isProven() {
        return proven;
    }

    @Override
    public List<String> features() {
        List<String> features = new ArrayList<>();
        if (sawDecimalComma()) {
            features.add("decimal comma");
        }
        if (sawGroups) {
            features.add("thousands separators");
        }
        if (!units.isEmpty()) {
            features.add("in " + units());
        }
        return features;
    }

    @Override
    public List<String> warnings() {
        if (mixesUnits()) {
            return List.of("mixes " + units() + ", which are dropped without converting the numbers");
        }
        return sawBare && units.contains("%")
                ? List.of("has numbers with and without %; the sign is dropped, so 15% is 15 and not 0.15")
                : List.of();
    }
}

package org.adit.server.ingest.infer;

import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.adit.protocol.Value;
import org.adit.protocol.Wording;
import org.adit.server.ingest.cell.CellParser;

/** Two different cells that a parser reads as one value, such as 1.1 and 1.10. */
record MergedCells(String one, String other) {
    private static final Pattern NO_DIGITS = Pattern.compile("\\D+");
    private static final Pattern EXPONENT = Pattern.compile("\\d[eE][-+]?\\d");
    private static final Pattern WITH_FRACTION = Pattern.compile("[.,]\\d*[1-9]\\d*\\D*$");

    /**
     * The pair, if the cells of one value differ in a way that matters. Unless the source calls them text, only a
     * difference in the digits of a fraction does: 2 and 2.0, or $1,000.5 and 1000.5, are plainly one number.
     */
    static Optional<MergedCells> of(String one, String other, boolean keepsSpellings) {
        boolean matters = !one.equals(other)
                && (keepsSpellings
                        || (hasPlainFraction(one)
                                && hasPlainFraction(other)
                                && !digitsOf(one).equals(digitsOf(other))));
        return matters
                ? Optional.of(
                        one.length() <= other.length() ? new MergedCells(one, other) : new MergedCells(other, one))
                : Optional.empty();
    }

    /** Looks through a few cells. */
    static Optional<MergedCells> among(Collection<String> cells, CellParser parser, boolean keepsSpellings) {
        Map<Value, String> byValue = new HashMap<>();
        for (String cell : cells) {
            CellParser.Kind kind = parser.parse(cell);
            if (kind == CellParser.Kind.WHOLE || kind == CellParser.Kind.FRACTION) {
                String earlier = byValue.put(
                        kind == CellParser.Kind.WHOLE ? Value.of(parser.whole()) : Value.of(parser.fraction()), cell);
                Optional<MergedCells> merged = earlier == null ? Optional.empty() : of(earlier, cell, keepsSpellings);
                if (merged.isPresent()) {
                    return merged;
                }
            }
        }
        return Optional.empty();
    }

    private static boolean hasPlainFraction(String cell) {
        return WITH_FRACTION.matcher(cell).find() && !EXPONENT.matcher(cell).find();
    }

    private static String digitsOf(String cell) {
        return NO_DIGITS.matcher(cell).replaceAll("").replaceFirst("^0+", "");
    }

    @Override
    public String toString() {
        return "'" + Wording.shorten(one) + "' and '" + Wording.shorten(other) + "'";
    }
}

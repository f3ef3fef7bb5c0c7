package org.adit.server.ingest.cell;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the numbers of one column, plain or as people write them, and notes what they show of its notation and its units. */
public final class NumberCellParser implements CellParser {
    /** With a plus in front, this many digits are a telephone number. */
    private static final int PHONE_DIGITS = 10;

    private static final Pattern IP_ADDRESS = Pattern.compile("((25[0-5]|2[0-4]\\d|[01]?\\d?\\d)(\\.|$)){4}");

    private final DecimalMark mark;
    private final boolean forced;
    private final PlainNumberParser plain = new PlainNumberParser();
    private final WrittenNumberParser written;
    private final Set<String> units = new TreeSet<>();
    private String shownUnit = "";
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
        this.written = new WrittenNumberParser(mark, forced, plain);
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
            return written.mayRead(text, from, to) ? parseWritten(new String(text, from, to - from, UTF_8)) : Kind.WORD;
        }
        if (plain.hasPoint() && !proven) {
            proven = !plain.couldBeGrouped();
            ambiguousCell = ambiguousCell == null ? new String(text, from, to - from, UTF_8) : ambiguousCell;
        }
        fraction = plain.fraction();
        sawBare = true;
        return kind;
    }

    private Kind parseWritten(String text) {
        Kind kind = written.parse(text, shownUnit.equals(Units.FRACTION));
        fraction = written.fraction();
        WrittenNumberParser.Notation notation = written.notation();
        if (notation != null) {
            note(notation, text);
        }
        return kind;
    }

    private void note(WrittenNumberParser.Notation notation, String text) {
        String unit = notation.unit();
        proven |= notation.dependsOnMark() && !notation.fitsEitherMark();
        ambiguousCell = ambiguousCell == null && notation.dependsOnMark() ? text : ambiguousCell;
        sawMark |= notation.hasMark();
        sawGroups |= notation.groups() > 0;
        sawOther |= notation.groups() != 3 || !IP_ADDRESS.matcher(text).matches();
        sawBare |= unit.isEmpty();
        if (!unit.isEmpty() && units.size() < 3) {
            units.add(Units.areSame(unit, shownUnit) ? shownUnit : unit);
            if (!shownUnit.isEmpty()) {
                units.add(shownUnit);
            }
        }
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

package org.adit.server.ingest.infer;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.adit.protocol.ColumnType;
import org.adit.protocol.Wording;
import org.adit.server.ingest.ColumnPlan;
import org.adit.server.ingest.cell.CellKind;
import org.adit.server.ingest.cell.DateCellParser;
import org.adit.server.ingest.cell.NumberCellParser;
import org.adit.server.ingest.cell.TimeCellParser;

/**
 * Explains why a column did not get the type that the user is likely to expect. Each message continues a sentence that
 * starts with the column's name.
 */
final class TypeWarnings {
    private static final int SAMPLED_CELLS = 200;
    /** With more different numbers than this, a column is a measurement and not a list of choices. */
    private static final int MANY_VALUES = 20;

    private static final Pattern NUMBER_AND_UNIT = Pattern.compile("-?\\d[\\d.,]{0,30}\\h\\p{L}{1,3}");
    private static final Pattern LARGE_AMOUNT =
            Pattern.compile("(?i)-?\\p{Sc}\\h?\\d[\\d.,]{0,30}\\h?([kmbt]|[mbt]n|[mb]illion)");
    private static final Pattern NAMES_A_DATE = Pattern.compile(
            "(?i)(.*[^a-z])?(date|datum|day|dob|timestamp)([^a-z].*)?|.*(?-i:[a-z]Date)|.*ed[_ ](at|on)");
    /** The years 1954 to 2064, as a spreadsheet counts days. */
    private static final Pattern SERIAL_DATE = Pattern.compile("[2-5]\\d{4}([.,]\\d+)?");

    private TypeWarnings() {}

    static String typeOption(String column, ColumnType type) {
        String option = column + "=" + type;
        return "--type "
                + (option.matches("[\\w.=-]+")
                        ? option
                        : "'" + Wording.shorten(column).replace("'", "'\\''") + "=" + type + "'");
    }

    /** Why a column that is nearly numbers or dates is text. */
    static Optional<String> explain(String column, ColumnCells cells, List<ParseAttempt> failed) {
        return failed.stream()
                .filter(ParseAttempt::isPlausible)
                .sorted(Comparator.comparingLong(ParseAttempt::rejects))
                .flatMap(attempt -> nearlyFits(column, cells, attempt).stream())
                .findFirst()
                .or(() -> mixedSpellings(cells, failed))
                .or(() -> units(column, cells));
    }

    private static Optional<String> nearlyFits(String column, ColumnCells cells, ParseAttempt attempt) {
        ColumnType type = attempt.parser instanceof DateCellParser dates
                ? (dates.sawTime() ? ColumnType.TIMESTAMP : ColumnType.DATE)
                : attempt.parser instanceof TimeCellParser ? ColumnType.TIME : ColumnType.NUMBER;
        long filled = cells.filledRows();
        if (attempt.keptApart().isPresent()) {
            return Optional.of("is read as text to keep " + attempt.keptApart().get()
                    + " apart; if they are one value, give " + typeOption(column, type));
        }
        if (attempt.parser instanceof NumberCellParser numbers && numbers.mixesUnits()) {
            return Optional.of("is read as text because it mixes " + numbers.units() + "; to drop them, give "
                    + typeOption(column, type));
        }
        // Codes such as 01234 are usually meant.
        if (attempt.codes.rows > 0) {
            return type == ColumnType.TIME || (attempt.codes.rows + attempt.words.rows) * 100 > filled
                    ? Optional.empty()
                    : Optional.of("is read as text to keep every digit of " + attempt.codes.summary()
                            + "; for numbers give " + typeOption(column, type));
        }
        if (attempt.words.rows == 0
                || (attempt.parser instanceof NumberCellParser numbers && numbers.sawOnlyAddresses())) {
            return Optional.empty();
        }
        boolean rare =
                attempt.words.rows * 10 <= filled || (attempt.words.rows <= 2 && 2 * attempt.words.rows < filled);
        boolean markers = attempt.words.maxDistinctPerChunk <= ParseAttempt.FEW_WORDS
                && attempt.maxDistinctPerChunk() > MANY_VALUES;
        return rare || markers
                ? Optional.of("is read as text because of " + attempt.words.summary()
                        + "; name such words in --also-missing, or give " + typeOption(column, type))
                : Optional.empty();
    }

    /** Finds a column that mixes two notations: each reads the first cell that the other rejects. */
    private static Optional<String> mixedSpellings(ColumnCells cells, List<ParseAttempt> failed) {
        for (ParseAttempt one : failed) {
            for (ParseAttempt other : failed) {
                if (one.parser.getClass() == other.parser.getClass()
                        && one.words.rows > 0
                        && other.words.rows > 0
                        && one.parser.reads(other.words.first)
                        && other.parser.reads(one.words.first)
                        && cells.sample(SAMPLED_CELLS).stream()
                                .allMatch(cell -> one.parser.reads(cell) || other.parser.reads(cell))) {
                    return Optional.of("is read as text because it mixes two spellings, " + one.words.example()
                            + " and " + other.words.example() + "; correct the file");
                }
            }
        }
        return Optional.empty();
    }

    private static Optional<String> units(String column, ColumnCells cells) {
        List<String> sample = cells.sample(SAMPLED_CELLS);
        Predicate<String> hasUnit = NUMBER_AND_UNIT.asMatchPredicate().or(LARGE_AMOUNT.asMatchPredicate());
        return sample.stream().allMatch(hasUnit.or(cell -> CellKind.of(cell) == CellKind.NUMBER))
                ? sample.stream()
                        .filter(hasUnit)
                        .findFirst()
                        .map(cell -> "is read as text because its numbers have units, as in '" + cell + "'; to "
                                + (LARGE_AMOUNT.matcher(cell).matches() ? "read" : "drop") + " them, give "
                                + typeOption(column, ColumnType.NUMBER))
                : Optional.empty();
    }

    static Optional<String> serialDates(String column, ColumnCells cells) {
        boolean likely = NAMES_A_DATE.matcher(column).matches()
                && cells.sample(SAMPLED_CELLS).stream().allMatch(SERIAL_DATE.asMatchPredicate());
        return likely
                ? Optional.of("is read as numbers; if they are a spreadsheet's day numbers, give "
                        + typeOption(column, ColumnType.DATE))
                : Optional.empty();
    }

    /** What may be wrong with a column that has been read as numbers. */
    static List<String> aboutNumbers(
            ColumnPlan plan, ColumnCells cells, ParseAttempt attempt, NumberCellParser numbers, LocaleSurvey locale) {
        List<String> warnings = new ArrayList<>();
        String asText = typeOption(plan.name(), ColumnType.TEXT);
        if (cells.chosen() == null) {
            attempt.merged()
                    .ifPresent(merged ->
                            warnings.add("has " + merged + ", which are read as one number; to keep them apart, give "
                                    + asText + (plan.type() == null ? "" : " when the table is loaded")));
            if (plan.type() == null
                    && numbers.sawDecimalComma()
                    && numbers.mayBeLabels()
                    && numbers.fractionDigits().mayBeLists()
                    && locale.usesCommas()) {
                warnings.add("is read with a decimal comma; if its cells are lists such as 1,2, give " + asText);
            }
        }
        List<String> markers = cells.missing().named();
        for (int i = 1; numbers.sawDecimalComma() && i < markers.size(); i++) {
            String joined = markers.get(i - 1) + "," + markers.get(i);
            if (joined.matches("-?\\d+,\\d{1,2}")) {
                warnings.add("has decimal commas, but " + joined + " names two markers, so " + markers.get(i)
                        + " is missing too; for one marker write --missing '\"" + joined + "\"'");
            }
        }
        return warnings;
    }
}

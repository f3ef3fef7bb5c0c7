package org.adit.server.load;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnType;
import org.adit.protocol.ErrorCode;
import org.adit.server.load.cell.CellParser;
import org.adit.server.load.cell.DateOrder;
import org.adit.server.load.cell.DecimalMark;
import org.adit.server.load.cell.WrittenBooleans;
import org.adit.server.load.cell.WrittenDates;
import org.adit.server.load.cell.WrittenNumbers;
import org.jspecify.annotations.Nullable;

/**
 * How well each notation reads a column in some of its rows. Votes add up, so that parts of a table that are typed apart
 * can agree as {@link Typing} would decide for the whole.
 *
 * @param required by the user or the header
 * @param filled the rows that are not missing
 * @param truths the spellings of yes and no that occur
 */
public record TypeVote(
        @Nullable ColumnType required,
        long filled,
        Map<Notation, Tally> tallies,
        Set<String> truths,
        boolean prefersComma) {
    public enum Notation {
        POINT(ColumnType.NUMBER),
        COMMA(ColumnType.NUMBER),
        DAY_FIRST(ColumnType.DATE),
        MONTH_FIRST(ColumnType.DATE),
        TRUTH(ColumnType.BOOLEAN),
        YES_NO(ColumnType.BOOLEAN),
        TEXT(ColumnType.TEXT);

        final ColumnType type;

        Notation(ColumnType type) {
            this.type = type;
        }

        boolean reads(ColumnType wanted) {
            return type == (wanted == ColumnType.TIMESTAMP ? ColumnType.DATE : wanted);
        }

        CellParser parser(ReadOptions options, boolean insists) {
            return switch (type) {
                case NUMBER -> new WrittenNumbers(this == POINT ? DecimalMark.POINT : DecimalMark.COMMA, insists);
                case DATE ->
                    new WrittenDates(
                            requireNonNullElse(options.dateOrder(), this == DAY_FIRST ? DateOrder.DMY : DateOrder.MDY),
                            options.datePattern(),
                            insists);
                default -> new WrittenBooleans(insists);
            };
        }
    }

    /**
     * What one notation made of the cells.
     *
     * @param doubt a cell that the rival notation reads otherwise
     */
    public record Tally(
            long words,
            boolean fits,
            boolean isVetoed,
            boolean sawTime,
            @Nullable String doubt) {
        static Tally of(Trial trial) {
            WrittenNumbers numbers = trial.parser instanceof WrittenNumbers written ? written : null;
            return new Tally(
                    trial.words.rows,
                    trial.isPlausible() && !(numbers != null && numbers.sawOnlyAddresses()),
                    trial.codes.rows > 0 || (numbers != null && numbers.mixesUnits()),
                    trial.parser instanceof WrittenDates dates && dates.sawTime(),
                    trial.parser.doubt().orElse(null));
        }

        Tally plus(Tally other) {
            return new Tally(
                    words + other.words,
                    fits || other.fits,
                    isVetoed || other.isVetoed,
                    sawTime || other.sawTime,
                    doubt != null ? doubt : other.doubt);
        }
    }

    /** How every part reads the column. */
    public record Verdict(Notation notation, ColumnType type, boolean insists) {
        public static final Verdict TEXT = new Verdict(Notation.TEXT, ColumnType.TEXT, false);
    }

    static TypeVote of(ColumnCells cells, ReadOptions options, Habits habits, KeySorter keys) {
        Map<Notation, Tally> tallies = new EnumMap<>(Notation.class);
        Set<String> truths = new HashSet<>();
        for (Notation notation : EnumSet.range(Notation.POINT, Notation.TRUTH)) {
            boolean isRuledOut = switch (notation) {
                case POINT, COMMA ->
                    (cells.declared() == ColumnType.TEXT && cells.chosen() == null)
                            || options.decimalMark()
                                    == (notation == Notation.POINT ? DecimalMark.COMMA : DecimalMark.POINT);
                case MONTH_FIRST -> options.dateOrder() != null || options.datePattern() != null;
                default -> false;
            };
            if (!isRuledOut) {
                Trial trial = new Trial(notation.parser(options, cells.chosen() != null), cells, keys, true);
                Tally tally = Tally.of(trial);
                tallies.put(
                        notation,
                        cells.declared() == ColumnType.TEXT && tally.words > 0
                                ? tally.plus(new Tally(0, false, true, false, null))
                                : tally);
                truths.addAll(trial.parser instanceof WrittenBooleans booleans ? booleans.spellings() : Set.of());
            }
        }
        return new TypeVote(
                cells.chosen(),
                cells.filledRows(),
                tallies,
                truths,
                habits.decimalMark().map(DecimalMark.COMMA::equals).orElse(habits.usesSemicolons()));
    }

    public TypeVote plus(TypeVote other) {
        Map<Notation, Tally> both = new EnumMap<>(tallies);
        other.tallies.forEach((notation, tally) -> both.merge(notation, tally, Tally::plus));
        Set<String> all = new HashSet<>(truths);
        all.addAll(other.truths);
        return new TypeVote(required, filled + other.filled, both, all, prefersComma || other.prefersComma);
    }

    /** {@code wanted} is the type that a verb needs, if any. */
    public Verdict decide(String column, @Nullable ColumnType wanted, ReadOptions options) {
        ColumnType fixed = required != null ? required : wanted;
        if (fixed != null) {
            return best(column, fixed)
                    .map(notation -> new Verdict(notation, fixed, required != null))
                    .orElse(Verdict.TEXT);
        }
        for (ColumnType type : options.datePattern() == null
                ? List.of(ColumnType.NUMBER, ColumnType.DATE)
                : List.of(ColumnType.DATE, ColumnType.NUMBER)) {
            Notation notation = best(column, type).orElse(null);
            Tally tally = tallies.get(notation);
            if (notation != null
                    && tally != null
                    && tally.fits
                    && !tally.isVetoed
                    && tally.words * Typing.VALUES_PER_STRAY <= filled) {
                return new Verdict(notation, tally.sawTime ? ColumnType.TIMESTAMP : type, false);
            }
        }
        WrittenBooleans booleans = new WrittenBooleans(false);
        truths.forEach(booleans::parse);
        return requireNonNull(tallies.get(Notation.TRUTH)).words > 0
                        || booleans.verdict() == WrittenBooleans.Verdict.AS_WRITTEN
                ? Verdict.TEXT
                : new Verdict(
                        booleans.verdict() == WrittenBooleans.Verdict.YES_OR_NO ? Notation.YES_NO : Notation.TRUTH,
                        ColumnType.BOOLEAN,
                        false);
    }

    private Optional<Notation> best(String column, ColumnType type) {
        List<Map.Entry<Notation, Tally>> rivals = tallies.entrySet().stream()
                .filter(entry -> entry.getKey().reads(type))
                .sorted(Comparator.comparingLong(entry -> entry.getValue().words))
                .toList();
        if (rivals.size() == 2
                && rivals.getFirst().getValue().words == rivals.getLast().getValue().words) {
            Tally first = rivals.getFirst().getValue();
            if (type == ColumnType.NUMBER) {
                return Optional.of(prefersComma && first.doubt != null ? Notation.COMMA : Notation.POINT);
            }
            if (first.doubt != null && first.words * Typing.VALUES_PER_STRAY <= filled) {
                throw new AditException(
                        ErrorCode.BAD_INPUT,
                        column + " has '" + first.doubt
                                + "', whose day can come first or second; say which with --date-format dmy or mdy");
            }
        }
        return rivals.stream().map(Map.Entry::getKey).findFirst();
    }
}

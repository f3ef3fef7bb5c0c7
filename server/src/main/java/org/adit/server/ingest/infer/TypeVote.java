package org.adit.server.ingest.infer;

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
import java.util.function.Consumer;
import org.adit.protocol.ColumnType;
import org.adit.server.ingest.ColumnPlan;
import org.adit.server.ingest.ReadOptions;
import org.adit.server.ingest.cell.BooleanCellParser;
import org.adit.server.ingest.cell.CellParser;
import org.adit.server.ingest.cell.DateCellParser;
import org.adit.server.ingest.cell.DateOrder;
import org.adit.server.ingest.cell.DecimalMark;
import org.adit.server.ingest.cell.NumberCellParser;
import org.adit.server.ingest.dictionary.KeySorter;
import org.jspecify.annotations.Nullable;

/**
 * How well each notation reads a column in some of its rows. Votes add up, so that parts of a table that are typed apart
 * can agree as {@link TypeInference} would decide for the whole.
 *
 * @param required by the user or the header
 * @param filled the rows that are not missing
 * @param truths the spellings of yes and no that occur
 * @param style that of the first rows
 */
public record TypeVote(
        @Nullable ColumnType required,
        long filled,
        Map<Notation, Tally> tallies,
        Set<String> truths,
        LocaleHints style) {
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
                case NUMBER -> new NumberCellParser(this == POINT ? DecimalMark.POINT : DecimalMark.COMMA, insists);
                case DATE ->
                    new DateCellParser(
                            requireNonNullElse(options.dateOrder(), this == DAY_FIRST ? DateOrder.DMY : DateOrder.MDY),
                            options.datePattern(),
                            insists);
                default -> new BooleanCellParser(insists);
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
            boolean sawFraction,
            @Nullable String doubt) {
        static Tally of(ParseAttempt trial, @Nullable ColumnType declared) {
            NumberCellParser numbers = trial.parser instanceof NumberCellParser written ? written : null;
            return new Tally(
                    trial.words.rows,
                    trial.isPlausible() && !(numbers != null && numbers.sawOnlyAddresses()),
                    trial.codes.rows > 0
                            || (numbers != null && numbers.mixesUnits())
                            || (declared == ColumnType.TEXT && trial.words.rows > 0),
                    declared == ColumnType.TIMESTAMP
                            || (trial.parser instanceof DateCellParser dates && dates.sawTime()),
                    trial.values.hasFractions(),
                    trial.parser.doubt().orElse(null));
        }

        Tally plus(Tally other) {
            return new Tally(
                    words + other.words,
                    fits || other.fits,
                    isVetoed || other.isVetoed,
                    sawTime || other.sawTime,
                    sawFraction || other.sawFraction,
                    doubt != null ? doubt : other.doubt);
        }
    }

    /** How every part reads the column. */
    public record Verdict(Notation notation, ColumnType type, boolean insists, boolean hasFractions) {
        public static final Verdict TEXT = new Verdict(Notation.TEXT, ColumnType.TEXT, false, false);
    }

    public static TypeVote of(ColumnCells cells, ReadOptions options, LocaleSurvey habits, KeySorter keys) {
        Map<Notation, Tally> tallies = new EnumMap<>(Notation.class);
        Set<String> truths = new HashSet<>();
        for (Notation notation : EnumSet.range(Notation.POINT, Notation.TRUTH)) {
            boolean isRuledOut = switch (notation) {
                case POINT, COMMA ->
                    (cells.declared() == ColumnType.TEXT && cells.chosen() == null)
                            || cells.decimalMark(options)
                                    == (notation == Notation.POINT ? DecimalMark.COMMA : DecimalMark.POINT);
                case MONTH_FIRST -> options.dateOrder() != null || options.datePattern() != null;
                default -> false;
            };
            if (!isRuledOut) {
                ParseAttempt trial =
                        new ParseAttempt(notation.parser(options, cells.chosen() != null), cells, keys, true);
                tallies.put(notation, Tally.of(trial, cells.declared()));
                truths.addAll(trial.parser instanceof BooleanCellParser booleans ? booleans.spellings() : Set.of());
            }
        }
        return new TypeVote(cells.chosen(), cells.filledRows(), tallies, truths, habits.style());
    }

    /** The rows of the other come later. */
    TypeVote plus(TypeVote other) {
        Map<Notation, Tally> both = new EnumMap<>(tallies);
        other.tallies.forEach((notation, tally) -> both.merge(notation, tally, Tally::plus));
        Set<String> all = new HashSet<>(truths);
        all.addAll(other.truths);
        return new TypeVote(required, filled + other.filled, both, all, style);
    }

    /** {@code wanted} is the type that a verb needs, if any. */
    public Verdict decide(ColumnPlan plan, @Nullable ColumnType wanted, ReadOptions options, Consumer<String> warn) {
        ColumnType fixed = required != null ? required : wanted;
        if (fixed != null) {
            return best(plan, fixed, options, warn)
                    .map(notation -> new Verdict(
                            notation, fixed, required != null, requireNonNull(tallies.get(notation)).sawFraction))
                    .orElse(Verdict.TEXT);
        }
        for (ColumnType type : options.datePattern() == null
                ? List.of(ColumnType.NUMBER, ColumnType.DATE)
                : List.of(ColumnType.DATE, ColumnType.NUMBER)) {
            Notation notation = best(plan, type, options, warn).orElse(null);
            Tally tally = tallies.get(notation);
            if (notation != null
                    && tally != null
                    && tally.fits
                    && !tally.isVetoed
                    && tally.words * TypeInference.VALUES_PER_STRAY <= filled) {
                return new Verdict(notation, tally.sawTime ? ColumnType.TIMESTAMP : type, false, tally.sawFraction);
            }
        }
        BooleanCellParser booleans = new BooleanCellParser(false);
        truths.forEach(booleans::parse);
        return requireNonNull(tallies.get(Notation.TRUTH)).words > 0
                        || booleans.verdict() == BooleanCellParser.Verdict.AS_WRITTEN
                ? Verdict.TEXT
                : new Verdict(
                        booleans.verdict() == BooleanCellParser.Verdict.YES_OR_NO ? Notation.YES_NO : Notation.TRUTH,
                        ColumnType.BOOLEAN,
                        false,
                        false);
    }

    private Optional<Notation> best(ColumnPlan plan, ColumnType type, ReadOptions options, Consumer<String> warn) {
        List<Map.Entry<Notation, Tally>> rivals = tallies.entrySet().stream()
                .filter(entry -> entry.getKey().reads(type))
                .sorted(Comparator.comparingLong(entry -> entry.getValue().words))
                .toList();
        if (rivals.size() == 2
                && isUndecided(
                        type, rivals.getFirst().getValue(), rivals.getLast().getValue())) {
            List<CellParser> parsers = rivals.stream()
                    .map(rival -> rival.getKey().parser(options, required != null))
                    .toList();
            String doubt = requireNonNull(rivals.getFirst().getValue().doubt);
            parsers.forEach(parser -> parser.parse(doubt));
            if (new AmbiguousNotation(parsers.getFirst(), parsers.getLast(), style)
                    .settle(plan, message -> warn.accept(plan.name() + " " + message))) {
                return Optional.of(rivals.getLast().getKey());
            }
        }
        return rivals.stream().map(Map.Entry::getKey).findFirst();
    }

    private boolean isUndecided(ColumnType type, Tally first, Tally second) {
        return first.words == second.words
                && first.doubt != null
                && second.doubt != null
                && (required != null || first.words * TypeInference.VALUES_PER_STRAY <= filled)
                && !(type == ColumnType.NUMBER
                        && first.words == 0
                        && !first.doubt.contains(",")
                        && style.suggestsPoints());
    }
}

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
import java.util.stream.Collectors;
import org.adit.protocol.ColumnType;
import org.adit.server.ingest.ColumnPlan;
import org.adit.server.ingest.ReadOptions;
import org.adit.server.ingest.cell.BooleanCellParser;
import org.adit.server.ingest.cell.CellParser;
import org.adit.server.ingest.cell.DateCellParser;
import org.adit.server.ingest.cell.DateOrder;
import org.adit.server.ingest.cell.DecimalMark;
import org.adit.server.ingest.cell.NumberCellParser;
import org.adit.server.ingest.cell.TimeCellParser;
import org.adit.server.ingest.dictionary.KeySorter;
import org.jspecify.annotations.Nullable;

/**
 * What one partition's cells say about a column's type. With it, partitions that are read on different machines choose
 * the type that {@link TypeInference} would choose for the whole table.
 *
 * <ol>
 *   <li>Each partition parses the column in every {@link Notation}, and keeps a {@link Tally} for each: how many rows
 *       it rejected, and what else it saw.
 *   <li>The votes are added up with {@link #plus}, in the order of the rows. A partition cannot decide alone, as the
 *       one date that shows the day to come first may lie in another.
 *   <li>{@link #decide} turns the sum into a {@link Verdict}, by which every partition then reads the column.
 * </ol>
 *
 * <p>A vote is not changed once it is made, so any thread may use it.
 *
 * @param required the type that the user or the header gives, if any
 * @param filled the number of rows that are not missing
 * @param booleanSpellings the spellings of true and false that occur
 * @param hints those of the first partition
 * @param keepsSpellings whether the source calls the cells text
 * @param cells some distinct cells, which show if different partitions spell one value differently
 */
public record TypeVote(
        @Nullable ColumnType required,
        long filled,
        Map<Notation, Tally> tallies,
        Set<String> booleanSpellings,
        LocaleHints hints,
        boolean keepsSpellings,
        Set<String> cells) {
    private static final int SAMPLED_CELLS = 300;
    private static final int MAX_CELLS = 3_000;

    public enum Notation {
        POINT(ColumnType.NUMBER),
        COMMA(ColumnType.NUMBER),
        DAY_FIRST(ColumnType.DATE),
        MONTH_FIRST(ColumnType.DATE),
        TIME_OF_DAY(ColumnType.TIME),
        TRUE_FALSE(ColumnType.BOOLEAN),
        YES_NO(ColumnType.BOOLEAN),
        TEXT(ColumnType.TEXT);

        final ColumnType type;

        Notation(ColumnType type) {
            this.type = type;
        }

        boolean reads(ColumnType wanted) {
            return type == (wanted == ColumnType.TIMESTAMP ? ColumnType.DATE : wanted);
        }

        CellParser parser(ReadOptions options, boolean forced) {
            return switch (type) {
                case NUMBER -> new NumberCellParser(this == POINT ? DecimalMark.POINT : DecimalMark.COMMA, forced);
                case DATE ->
                    new DateCellParser(
                            requireNonNullElse(options.dateOrder(), this == DAY_FIRST ? DateOrder.DMY : DateOrder.MDY),
                            options.datePattern(),
                            forced);
                case TIME -> new TimeCellParser();
                default -> new BooleanCellParser(forced);
            };
        }
    }

    /**
     * What one notation made of the cells.
     *
     * @param words the rows that it could not read
     * @param fits whether it read at least one real value
     * @param isVetoed whether some cell rules it out for a guess, as 007 or a second currency does for numbers
     * @param ambiguousCell a cell that the competing notation reads differently
     */
    public record Tally(
            long words,
            boolean fits,
            boolean isVetoed,
            boolean sawTime,
            boolean sawFraction,
            @Nullable String ambiguousCell) {
        static Tally of(ParseAttempt attempt, @Nullable ColumnType declared, ReadOptions options) {
            NumberCellParser numbers = attempt.parser instanceof NumberCellParser written ? written : null;
            return new Tally(
                    attempt.words.rows,
                    attempt.isPlausible() && !(numbers != null && numbers.sawOnlyAddresses()),
                    attempt.isVetoed(options),
                    declared == ColumnType.TIMESTAMP
                            || (attempt.parser instanceof DateCellParser dates && dates.sawTime()),
                    attempt.values.hasFractions(),
                    attempt.parser.ambiguousCell().orElse(null));
        }

        Tally plus(Tally other) {
            return new Tally(
                    words + other.words,
                    fits || other.fits,
                    isVetoed || other.isVetoed,
                    sawTime || other.sawTime,
                    sawFraction || other.sawFraction,
                    ambiguousCell != null ? ambiguousCell : other.ambiguousCell);
        }
    }

    /** How every partition reads the column. */
    public record Verdict(Notation notation, ColumnType type, boolean forced, boolean hasFractions) {
        public static final Verdict TEXT = new Verdict(Notation.TEXT, ColumnType.TEXT, false, false);
    }

    public static TypeVote of(ColumnCells cells, ReadOptions options, LocaleSurvey locale, KeySorter keys) {
        Map<Notation, Tally> tallies = new EnumMap<>(Notation.class);
        Set<String> booleanSpellings = new HashSet<>();
        for (Notation notation : EnumSet.range(Notation.POINT, Notation.TRUE_FALSE)) {
            boolean isRuledOut = switch (notation) {
                case POINT, COMMA ->
                    (cells.declared() == ColumnType.TEXT && cells.chosen() == null)
                            || cells.decimalMark(options)
                                    == (notation == Notation.POINT ? DecimalMark.COMMA : DecimalMark.POINT);
                case MONTH_FIRST -> options.dateOrder() != null || options.datePattern() != null;
                default -> false;
            };
            if (!isRuledOut) {
                ParseAttempt attempt =
                        new ParseAttempt(notation.parser(options, cells.chosen() != null), cells, keys, true);
                tallies.put(notation, Tally.of(attempt, cells.declared(), options));
                booleanSpellings.addAll(
                        attempt.parser instanceof BooleanCellParser booleans ? booleans.spellings() : Set.of());
            }
        }
        return new TypeVote(
                cells.chosen(),
                cells.filledRows(),
                tallies,
                booleanSpellings,
                locale.hints(),
                cells.keepsSpellings(),
                cells.sample(SAMPLED_CELLS).stream()
                        .filter(cell -> cell.length() < 40)
                        .collect(Collectors.toCollection(HashSet::new)));
    }

    /** Adds the vote of the rows that follow these. */
    TypeVote plus(TypeVote other) {
        Map<Notation, Tally> both = new EnumMap<>(tallies);
        other.tallies.forEach((notation, tally) -> both.merge(notation, tally, Tally::plus));
        Set<String> all = new HashSet<>(booleanSpellings);
        all.addAll(other.booleanSpellings);
        Set<String> sampled = new HashSet<>(cells);
        if (sampled.size() < MAX_CELLS) {
            sampled.addAll(other.cells);
        }
        return new TypeVote(
                required, filled + other.filled, both, all, hints, keepsSpellings || other.keepsSpellings, sampled);
    }

    /** Chooses the type and the notation. {@code wanted} is the type that a verb needs, if any. */
    public Verdict decide(ColumnPlan plan, @Nullable ColumnType wanted, ReadOptions options, Consumer<String> warn) {
        ColumnType fixed = required != null ? required : wanted;
        if (fixed != null) {
            return best(plan, fixed, options, warn)
                    .map(notation -> new Verdict(
                            notation, fixed, required != null, requireNonNull(tallies.get(notation)).sawFraction))
                    .orElse(Verdict.TEXT);
        }
        for (ColumnType type : options.datePattern() == null
                ? List.of(ColumnType.NUMBER, ColumnType.DATE, ColumnType.TIME)
                : List.of(ColumnType.DATE, ColumnType.NUMBER, ColumnType.TIME)) {
            Notation notation = best(plan, type, options, warn).orElse(null);
            Tally tally = tallies.get(notation);
            if (notation != null
                    && tally != null
                    && tally.fits
                    && !tally.isVetoed
                    && !erasesDifference(notation.parser(options, false))
                    && tally.words * TypeInference.VALUES_PER_STRAY <= filled) {
                return new Verdict(notation, tally.sawTime ? ColumnType.TIMESTAMP : type, false, tally.sawFraction);
            }
        }
        BooleanCellParser booleans = new BooleanCellParser(false);
        booleanSpellings.forEach(booleans::parse);
        return requireNonNull(tallies.get(Notation.TRUE_FALSE)).words > 0
                        || (keepsSpellings && !booleans.isConsistent())
                        || booleans.verdict() == BooleanCellParser.Verdict.AS_WRITTEN
                ? Verdict.TEXT
                : new Verdict(
                        booleans.verdict() == BooleanCellParser.Verdict.YES_OR_NO
                                ? Notation.YES_NO
                                : Notation.TRUE_FALSE,
                        ColumnType.BOOLEAN,
                        false,
                        false);
    }

    private boolean erasesDifference(CellParser parser) {
        boolean merges = MergedCells.among(cells, parser, keepsSpellings).isPresent();
        return merges
                && (parser instanceof NumberCellParser numbers
                        ? keepsSpellings || numbers.mayBeLabels()
                        : keepsSpellings && !(parser instanceof DateCellParser dates && dates.sawOnlyIso()));
    }

    private Optional<Notation> best(ColumnPlan plan, ColumnType type, ReadOptions options, Consumer<String> warn) {
        List<Map.Entry<Notation, Tally>> candidates = tallies.entrySet().stream()
                .filter(entry -> entry.getKey().reads(type))
                .sorted(Comparator.comparingLong(entry -> entry.getValue().words))
                .toList();
        if (candidates.size() == 2
                && isUndecided(
                        type,
                        candidates.getFirst().getValue(),
                        candidates.getLast().getValue())) {
            List<CellParser> parsers = candidates.stream()
                    .map(candidate -> candidate.getKey().parser(options, required != null))
                    .toList();
            String ambiguousCell = requireNonNull(candidates.getFirst().getValue().ambiguousCell);
            parsers.forEach(parser -> parser.parse(ambiguousCell));
            if (new AmbiguousNotation(parsers.getFirst(), parsers.getLast(), hints)
                    .choosesSecond(plan, message -> warn.accept(plan.name() + " " + message))) {
                return Optional.of(candidates.getLast().getKey());
            }
        }
        return candidates.stream().map(Map.Entry::getKey).findFirst();
    }

    private boolean isUndecided(ColumnType type, Tally first, Tally second) {
        return first.words == second.words
                && first.ambiguousCell != null
                && second.ambiguousCell != null
                && (required != null || first.words * TypeInference.VALUES_PER_STRAY <= filled)
                && !(type == ColumnType.NUMBER
                        && first.words == 0
                        && !first.ambiguousCell.contains(",")
                        && hints.suggestsPoints());
    }
}

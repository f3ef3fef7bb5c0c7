package org.adit.server.ingest.infer;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnType;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Spelling;
import org.adit.protocol.Wording;
import org.adit.server.ingest.ColumnPlan;
import org.adit.server.ingest.ReadOptions;
import org.adit.server.ingest.cell.BooleanCellParser;
import org.adit.server.ingest.cell.CellParser;
import org.adit.server.ingest.cell.DateCellParser;
import org.adit.server.ingest.cell.DateOrder;
import org.adit.server.ingest.cell.DecimalMark;
import org.adit.server.ingest.cell.MissingMarkers;
import org.adit.server.ingest.cell.NumberCellParser;
import org.adit.server.ingest.cell.TimeCellParser;
import org.adit.server.ingest.cell.Units;
import org.adit.server.ingest.dictionary.KeySorter;
import org.adit.server.ingest.dictionary.NumberRanker;
import org.adit.server.ingest.spill.ColumnChunk;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the type of one column from all of its cells, and parses its values.
 *
 * <p>Values that the source has typed are taken as they are, by {@link DeclaredValues}. A type that the user, the header or
 * the stored table gives is final. Otherwise numbers, dates, times and booleans are
 * tried in that order, each by a {@link ParseAttempt}, and a column that none of them fits is text. Numbers and dates
 * still fit if at most one value in {@value #VALUES_PER_STRAY} is a stray word. Those become missing values, with a
 * warning. A guess never drops a cell that is itself a value, and never merges cells that the source calls text; see {@link
 * ParseAttempt#isVetoed}.
 *
 * <p>Numbers and dates each have two notations: decimal point or comma, and day or month first. The one that rejects
 * fewer rows wins. {@link AmbiguousNotation} breaks a tie, and warns.
 *
 * <p>{@link TypeVote} applies the same rules to a table that is read in partitions, so a change here needs one there.
 * One thread uses an instance.
 */
public final class TypeInference {
    /** Up to one value in this many may be a stray word. */
    static final int VALUES_PER_STRAY = 20;

    private final ColumnCells cells;
    private final ColumnPlan plan;
    private final TypeVote.@Nullable Verdict agreed;
    private final ReadOptions options;
    private final LocaleSurvey locale;
    private final Consumer<String> warn;
    private final List<ParseAttempt> failed = new ArrayList<>();
    private final List<String> features = new ArrayList<>();
    private String unit;
    private boolean isUntyped;

    /**
     * The parsed values of a column that does not stay text as written.
     *
     * @param words the text that the values 0 and 1 stand for, or none
     */
    public record TypedValues(ColumnType type, NumberRanker values, List<String> words) {}

    public TypeInference(
            ColumnCells cells,
            ColumnPlan plan,
            TypeVote.@Nullable Verdict agreed,
            ReadOptions options,
            LocaleSurvey locale,
            Consumer<String> warn) {
        this.agreed = agreed;
        this.cells = cells;
        this.plan = plan;
        this.options = options;
        this.locale = locale;
        this.unit = requireNonNullElse(cells.heading().unit(), "");
        this.warn = message -> warn.accept(plan.name() + " " + message);
    }

    public MissingMarkers missing() {
        return cells.missing();
    }

    /** How the cells were written, once they have been read. */
    public String description() {
        return String.join(", ", features);
    }

    /** The unit of the numbers, once they have been read, or an empty text. */
    public String unit() {
        return unit;
    }

    /** Whether the column became text only because it has no value to tell its type by. */
    public boolean isUntyped() {
        return isUntyped;
    }

    /** Reads the values into the keys, or returns nothing for a column of text. */
    public Optional<TypedValues> read(KeySorter keys) {
        Optional<TypedValues> typed =
                cells.isTyped() ? Optional.of(DeclaredValues.read(cells, keys, warn)) : parse(keys);
        typed.filter(values -> values.type() == ColumnType.NUMBER)
                .ifPresentOrElse(values -> finishNumbers(values.values()), () -> unit = "");
        return typed;
    }

    /** Stands in for {@link #read} if the cells are packed, and so have their final values. */
    public void acceptPacked(ColumnType type) {
        if (type == ColumnType.NUMBER) {
            warnOfSerialDates();
        } else {
            unit = "";
        }
    }

    private void finishNumbers(NumberRanker numbers) {
        if (agreed != null && agreed.hasFractions()) {
            numbers.useFractions();
        }
        numbers.roundedInteger()
                .ifPresent(integer -> warn.accept("has fractions, so its integers beyond 15 digits, such as " + integer
                        + ", are rounded; keep every digit with "
                        + TypeWarnings.typeOption(plan.name(), ColumnType.TEXT)));
        warnOfSerialDates();
        String known = plan.unit();
        int power = known == null || numbers.isEmpty() ? 0 : Units.conversion(known, unit, warn, this::refuseUnit);
        if (power != 0) {
            numbers.scaleByPowerOfTen(power);
            warn.accept("is converted to match the earlier rows, where 15% is " + (power > 0 ? "15" : "0.15"));
        }
    }

    private void warnOfSerialDates() {
        if (cells.chosen() == null && plan.type() == null) {
            TypeWarnings.serialDates(plan.name(), cells).ifPresent(warn);
        }
    }

    private void refuseUnit(String problem) {
        if (cells.chosen() == null) {
            throw mismatch(problem + "; convert the numbers, or take them as they are with "
                    + TypeWarnings.typeOption(plan.name(), ColumnType.NUMBER));
        }
        warn.accept(problem + "; the numbers are not converted");
    }

    private Optional<TypedValues> parse(KeySorter keys) {
        if (agreed != null) {
            return agreed.type() == ColumnType.TEXT ? Optional.empty() : Optional.of(readAs(agreed, keys));
        }
        ColumnType chosen = cells.chosen();
        ColumnType stored = plan.type();
        if (stored != null && chosen != null && chosen != stored) {
            throw mismatch("holds " + stored.plural() + " in the table, so it cannot be read as " + chosen
                    + "; leave it out of --type");
        }
        ColumnType required = chosen != null ? chosen : stored;
        if (required != null) {
            return required == ColumnType.TEXT ? readAsStoredYesOrNo(keys) : Optional.of(readAs(required, keys));
        }
        ColumnType declared = cells.declared();
        // Only numbers have a unit, so the earlier rows held numbers.
        ColumnType ifEmpty = plan.unit() == null ? declared : ColumnType.NUMBER;
        if (ifEmpty != null && ifEmpty != ColumnType.TEXT && cells.sample(1).isEmpty()) {
            return Optional.of(new TypedValues(ifEmpty, new NumberRanker(keys), List.of()));
        }
        isUntyped = declared == null && cells.chunks().stream().allMatch(ColumnChunk::isEmpty);
        // 20240131 is a number unless the user's pattern says otherwise.
        Optional<TypedValues> typed = options.datePattern() == null ? Optional.empty() : guess(ColumnType.DATE, keys);
        typed = typed.or(() -> declared == ColumnType.TEXT ? Optional.empty() : guess(ColumnType.NUMBER, keys))
                .or(() -> guess(ColumnType.DATE, keys))
                .or(() -> guess(ColumnType.TIME, keys))
                .or(() -> guessBoolean(keys));
        if (typed.isEmpty() && declared != ColumnType.TEXT) {
            TypeWarnings.explain(plan.name(), cells, failed).ifPresent(warn);
        }
        return typed;
    }

    private TypedValues readAs(TypeVote.Verdict verdict, KeySorter keys) {
        ParseAttempt attempt =
                new ParseAttempt(verdict.notation().parser(options, verdict.forced()), cells, keys, true);

        TypedValues typed = accept(attempt, verdict.type());
        return verdict.notation() == TypeVote.Notation.YES_NO
                ? new TypedValues(typed.type(), typed.values(), List.of("no", "yes"))
                : typed;
    }

    private TypedValues readAs(ColumnType type, KeySorter keys) {
        boolean byUser = cells.chosen() != null;
        ParseAttempt attempt = best(candidates(type, byUser), keys, true);
        if (attempt.rejects() > 0 && (!byUser || !attempt.readAny())) {
            ParseAttempt.Rejects rejects = Stream.of(attempt.words, attempt.codes, attempt.spreadsheetErrors)
                    .filter(some -> some.rows > 0)
                    .findFirst()
                    .orElseThrow();
            throw mismatch(
                    byUser
                            ? "has no cell that can be read as a " + type + ", such as " + rejects.example()
                                    + "; check --type, --decimal and --date-format"
                            : "holds " + type.plural() + " in the table, but the file has " + rejects.example()
                                    + "; correct the file, name that word in --also-missing, or read what can be read with "
                                    + TypeWarnings.typeOption(plan.name(), type));
        }
        if (!byUser && type == ColumnType.NUMBER && cells.declared() == ColumnType.TEXT && attempt.readAny()) {
            warn.accept("is text in this source, and is read as numbers to match the earlier rows");
        }
        if (!byUser && type == ColumnType.DATE && attempt.parser instanceof DateCellParser dates && dates.sawTime()) {
            throw mismatch("holds dates in the table, but the file has times of day; drop them with "
                    + TypeWarnings.typeOption(plan.name(), type));
        }
        return accept(attempt, type);
    }

    private Optional<TypedValues> guess(ColumnType type, KeySorter keys) {
        List<Supplier<CellParser>> candidates = candidates(type, false);
        // Declared text can only be dates that have no order to doubt, so a second notation would only add a warning.
        ParseAttempt attempt =
                best(cells.declared() == ColumnType.TEXT ? candidates.subList(0, 1) : candidates, keys, false);
        boolean fits = attempt.isPlausible()
                && !(attempt.parser instanceof NumberCellParser numbers && numbers.sawOnlyAddresses())
                && (attempt.words.rows == 0 || attempt.words.rows * VALUES_PER_STRAY <= cells.filledRows())
                && !attempt.isVetoed(options);
        if (!fits) {
            failed.add(attempt);
            return Optional.empty();
        }
        boolean timed = attempt.parser instanceof DateCellParser dates
                && (dates.sawTime() || cells.declared() == ColumnType.TIMESTAMP);
        return Optional.of(accept(attempt, timed ? ColumnType.TIMESTAMP : type));
    }

    /** Rows that are appended to a text column of yes and no take that column's spelling of the two words. */
    private Optional<TypedValues> readAsStoredYesOrNo(KeySorter keys) {
        List<String> stored = plan.neighbours().ranges().stream()
                .limit(3)
                .map(range -> range.low().toString())
                .toList();
        if (cells.chosen() != null
                || cells.declared() == ColumnType.TEXT
                || !Set.of(List.of("no", "yes"), List.of("n", "y"))
                        .contains(stored.stream().map(Spelling::fold).toList())) {
            return Optional.empty();
        }
        ParseAttempt attempt = new ParseAttempt(new BooleanCellParser(false), cells, keys, false);
        boolean fits = attempt.isPlausible() && attempt.rejects() == 0 && !cells.hasMarkersOfNumbers();
        return fits ? Optional.of(new TypedValues(ColumnType.BOOLEAN, attempt.values, stored)) : Optional.empty();
    }

    private Optional<TypedValues> guessBoolean(KeySorter keys) {
        BooleanCellParser booleans = new BooleanCellParser(false);
        ParseAttempt attempt = new ParseAttempt(booleans, cells, keys, false);
        if (!attempt.isPlausible()
                || attempt.words.rows > 0
                || (cells.keepsSpellings() && !booleans.isConsistent())
                || booleans.verdict() == BooleanCellParser.Verdict.AS_WRITTEN) {
            return Optional.empty();
        }
        accept(attempt, ColumnType.BOOLEAN);
        return Optional.of(new TypedValues(
                ColumnType.BOOLEAN,
                attempt.values,
                booleans.verdict() == BooleanCellParser.Verdict.YES_OR_NO ? List.of("no", "yes") : List.of()));
    }

    private List<Supplier<CellParser>> candidates(ColumnType type, boolean forced) {
        if (type == ColumnType.BOOLEAN) {
            return List.of(() -> new BooleanCellParser(true));
        }
        if (type == ColumnType.TIME) {
            return List.of(TimeCellParser::new);
        }
        if (type == ColumnType.NUMBER) {
            DecimalMark known = cells.decimalMark(options);
            return (known == null ? Stream.of(DecimalMark.values()) : Stream.of(known))
                    .<Supplier<CellParser>>map(mark -> () -> new NumberCellParser(mark, forced))
                    .toList();
        }
        DateOrder known = options.dateOrder();
        return (known == null ? Stream.of(DateOrder.DMY, DateOrder.MDY) : Stream.of(known))
                .<Supplier<CellParser>>map(order -> () -> new DateCellParser(order, options.datePattern(), forced))
                .toList();
    }

    /** Tries at most two notations and returns the better attempt, whose values are then in the keys. */
    private ParseAttempt best(List<Supplier<CellParser>> candidates, KeySorter keys, boolean mustFinish) {
        ParseAttempt first = new ParseAttempt(candidates.getFirst().get(), cells, keys, mustFinish);
        if (candidates.size() == 1
                || (first.words.rows == 0 && first.parser.ambiguousCell().isEmpty())) {
            return first;
        }
        if (first.words.rows == 0 && isPlainlyRight(first.parser)) {
            return first;
        }
        ParseAttempt second = new ParseAttempt(candidates.getLast().get(), cells, keys, mustFinish);
        boolean comparable = mustFinish || first.isPlausible() == second.isPlausible();
        boolean secondWins = comparable ? second.words.rows < first.words.rows : second.isPlausible();
        if (!mustFinish && !first.isPlausible() && !second.isPlausible()) {
            failed.add(second);
            return first;
        }
        if (first.words.rows == second.words.rows
                && first.parser.ambiguousCell().isPresent()
                && second.parser.ambiguousCell().isPresent()) {
            secondWins = new AmbiguousNotation(first.parser, second.parser, locale.hints()).choosesSecond(plan, warn);
        } else if (secondWins
                && second.parser instanceof NumberCellParser numbers
                && numbers.sawGroups()
                && first.parser.ambiguousCell().isPresent()
                && first.words.rows * VALUES_PER_STRAY <= cells.rows()) {
            warn.accept("is read with points between thousands, only because of " + first.words.summary()
                    + "; if they are decimal points, give --decimal point");
        }
        failed.add(secondWins ? first : second);
        return secondWins ? second : new ParseAttempt(candidates.getFirst().get(), cells, keys, mustFinish);
    }

    private boolean isPlainlyRight(CellParser parser) {
        return parser instanceof NumberCellParser numbers
                && !numbers.sawGroups()
                && locale.hints().suggestsPoints();
    }

    private TypedValues accept(ParseAttempt attempt, ColumnType type) {
        features.addAll(attempt.parser.features());
        attempt.parser.warnings().forEach(warn);
        for (ParseAttempt.Rejects strays : List.of(attempt.words, attempt.codes, attempt.spreadsheetErrors)) {
            if (strays.rows > 0) {
                features.add(Wording.count(strays.rows, "stray cell") + " as missing");
                warn.accept("is read as " + type.plural() + ", with a missing value for " + strays.summary()
                        + "; name such words in --also-missing, or keep them with "
                        + TypeWarnings.typeOption(plan.name(), ColumnType.TEXT));
            }
        }
        if (attempt.parser instanceof NumberCellParser numbers) {
            unit = numbers.mixesUnits() || numbers.units().isEmpty() ? unit : numbers.units();
            TypeWarnings.aboutNumbers(plan, cells, attempt, numbers, locale).forEach(warn);
        }
        return new TypedValues(type, attempt.values, List.of());
    }

    private AditException mismatch(String problem) {
        return new AditException(ErrorCode.TYPE_MISMATCH, plan.name() + " " + problem);
    }
}

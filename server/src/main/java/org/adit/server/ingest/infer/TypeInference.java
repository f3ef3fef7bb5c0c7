package org.adit.server.ingest.infer;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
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
import org.adit.server.ingest.dictionary.KeySorter;
import org.adit.server.ingest.dictionary.NumberRanker;
import org.jspecify.annotations.Nullable;

/**
 * Gives a column its type from all of its cells. Each type has rival spellings, such as day first and month first;
 * the one that reads the most cells wins, and a tie is settled by the file's other columns and reported.
 */
public final class TypeInference {
    /** Up to one value in this many may be a stray word. */
    static final int VALUES_PER_STRAY = 20;

    private final ColumnCells cells;
    private final ColumnPlan plan;
    private final TypeVote.@Nullable Verdict agreed;
    private final ReadOptions options;
    private final LocaleSurvey habits;
    private final Consumer<String> warn;
    private final List<ParseAttempt> failed = new ArrayList<>();
    private final List<String> traits = new ArrayList<>();

    /**
     * A column that is not read as it is written.
     *
     * @param words the text that the values 0 and 1 stand for, or none
     */
    public record Reading(ColumnType type, NumberRanker values, List<String> words) {}

    public TypeInference(
            ColumnCells cells,
            ColumnPlan plan,
            TypeVote.@Nullable Verdict agreed,
            ReadOptions options,
            LocaleSurvey habits,
            Consumer<String> warn) {
        this.agreed = agreed;
        this.cells = cells;
        this.plan = plan;
        this.options = options;
        this.habits = habits;
        this.warn = message -> warn.accept(plan.name() + " " + message);
    }

    public MissingMarkers missing() {
        return cells.missing();
    }

    /** How the cells were written, once they have been read. */
    public String description() {
        return String.join(", ", traits);
    }

    /** Reads the values into the keys, or returns nothing for a column of text. */
    public Optional<Reading> read(KeySorter keys) {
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
        if (declared != null && declared != ColumnType.TEXT && cells.sample(1).isEmpty()) {
            return Optional.of(new Reading(declared, new NumberRanker(keys), List.of()));
        }
        // 20240131 is a number unless the user's pattern says otherwise.
        Optional<Reading> reading = options.datePattern() == null ? Optional.empty() : guess(ColumnType.DATE, keys);
        reading = reading.or(() -> declared == ColumnType.TEXT ? Optional.empty() : guess(ColumnType.NUMBER, keys))
                .or(() -> guess(ColumnType.DATE, keys))
                .or(() -> guessBoolean(keys));
        if (reading.isEmpty() && declared != ColumnType.TEXT) {
            TypeWarnings.explain(plan.name(), cells, failed).ifPresent(warn);
        }
        return reading;
    }

    private Reading readAs(TypeVote.Verdict verdict, KeySorter keys) {
        ParseAttempt trial = new ParseAttempt(verdict.notation().parser(options, verdict.insists()), cells, keys, true);
        if (verdict.hasFractions()) {
            trial.values.useFractions();
        }
        Reading reading = accept(trial, verdict.type());
        return verdict.notation() == TypeVote.Notation.YES_NO
                ? new Reading(reading.type(), reading.values(), List.of("no", "yes"))
                : reading;
    }

    private Reading readAs(ColumnType type, KeySorter keys) {
        boolean byUser = cells.chosen() != null;
        ParseAttempt trial = best(rivals(type, byUser), keys, true);
        if (trial.misfits() > 0 && (!byUser || !trial.readAny())) {
            ParseAttempt.Misfits misfits = Stream.of(trial.words, trial.codes, trial.spreadsheetErrors)
                    .filter(some -> some.rows > 0)
                    .findFirst()
                    .orElseThrow();
            throw mismatch(
                    byUser
                            ? "has no cell that can be read as a " + type + ", such as " + misfits.example()
                                    + "; check --type, --decimal and --date-format"
                            : "holds " + type.plural() + " in the table, but the file has " + misfits.example()
                                    + "; correct the file, or name that word in --missing");
        }
        if (!byUser && type == ColumnType.DATE && trial.parser instanceof DateCellParser dates && dates.sawTime()) {
            throw mismatch("holds dates in the table, but the file has times of day; drop them with "
                    + TypeWarnings.typeOption(plan.name(), type));
        }
        return accept(trial, type);
    }

    private Optional<Reading> guess(ColumnType type, KeySorter keys) {
        ParseAttempt trial = best(rivals(type, false), keys, false);
        boolean fits = trial.isPlausible()
                && trial.codes.rows == 0
                && !(trial.parser instanceof NumberCellParser numbers
                        && (numbers.mixesUnits() || numbers.sawOnlyAddresses()))
                && (trial.words.rows == 0
                        || (cells.declared() != ColumnType.TEXT
                                && trial.words.rows * VALUES_PER_STRAY <= cells.filledRows()));
        if (!fits) {
            failed.add(trial);
            return Optional.empty();
        }
        boolean timed = trial.parser instanceof DateCellParser dates
                && (dates.sawTime() || cells.declared() == ColumnType.TIMESTAMP);
        return Optional.of(accept(trial, timed ? ColumnType.TIMESTAMP : type));
    }

    /** Rows that join a column of yes and no take its spelling of those. */
    private Optional<Reading> readAsStoredYesOrNo(KeySorter keys) {
        List<String> stored = plan.neighbours().ranges().stream()
                .limit(3)
                .map(range -> range.low().toString())
                .toList();
        if (cells.chosen() != null
                || !stored.stream().map(Spelling::fold).toList().equals(List.of("no", "yes"))) {
            return Optional.empty();
        }
        ParseAttempt trial = new ParseAttempt(new BooleanCellParser(false), cells, keys, false);
        boolean fits = trial.isPlausible() && trial.misfits() == 0 && !cells.hasMarkersOfNumbers();
        return fits ? Optional.of(new Reading(ColumnType.BOOLEAN, trial.values, stored)) : Optional.empty();
    }

    private Optional<Reading> guessBoolean(KeySorter keys) {
        BooleanCellParser booleans = new BooleanCellParser(false);
        ParseAttempt trial = new ParseAttempt(booleans, cells, keys, false);
        if (!trial.isPlausible()
                || trial.words.rows > 0
                || booleans.verdict() == BooleanCellParser.Verdict.AS_WRITTEN) {
            return Optional.empty();
        }
        accept(trial, ColumnType.BOOLEAN);
        return Optional.of(new Reading(
                ColumnType.BOOLEAN,
                trial.values,
                booleans.verdict() == BooleanCellParser.Verdict.YES_OR_NO ? List.of("no", "yes") : List.of()));
    }

    private List<Supplier<CellParser>> rivals(ColumnType type, boolean insists) {
        if (type == ColumnType.BOOLEAN) {
            return List.of(() -> new BooleanCellParser(true));
        }
        if (type == ColumnType.NUMBER) {
            DecimalMark known = cells.decimalMark(options);
            return (known == null ? Stream.of(DecimalMark.values()) : Stream.of(known))
                    .<Supplier<CellParser>>map(mark -> () -> new NumberCellParser(mark, insists))
                    .toList();
        }
        DateOrder known = options.dateOrder();
        return (known == null ? Stream.of(DateOrder.DMY, DateOrder.MDY) : Stream.of(known))
                .<Supplier<CellParser>>map(order -> () -> new DateCellParser(order, options.datePattern(), insists))
                .toList();
    }

    /** The better of at most two spellings, with its values in the keys. */
    private ParseAttempt best(List<Supplier<CellParser>> rivals, KeySorter keys, boolean mustFinish) {
        ParseAttempt first = new ParseAttempt(rivals.getFirst().get(), cells, keys, mustFinish);
        if (rivals.size() == 1 || (first.words.rows == 0 && first.parser.doubt().isEmpty())) {
            return first;
        }
        if (first.words.rows == 0 && isPlainlyRight(first.parser)) {
            return first;
        }
        ParseAttempt second = new ParseAttempt(rivals.getLast().get(), cells, keys, mustFinish);
        boolean comparable = mustFinish || first.isPlausible() == second.isPlausible();
        boolean secondWins = comparable ? second.words.rows < first.words.rows : second.isPlausible();
        if (!mustFinish && !first.isPlausible() && !second.isPlausible()) {
            failed.add(second);
            return first;
        }
        if (first.words.rows == second.words.rows
                && first.parser.doubt().isPresent()
                && second.parser.doubt().isPresent()) {
            secondWins = new AmbiguousNotation(first.parser, second.parser, habits.style()).settle(plan, warn);
        } else if (secondWins
                && second.parser instanceof NumberCellParser numbers
                && numbers.sawGroups()
                && first.parser.doubt().isPresent()
                && first.words.rows * VALUES_PER_STRAY <= cells.rows()) {
            warn.accept("is read with points between thousands, only because of " + first.words.summary()
                    + "; if they are decimal points, give --decimal point");
        }
        failed.add(secondWins ? first : second);
        return secondWins ? second : new ParseAttempt(rivals.getFirst().get(), cells, keys, mustFinish);
    }

    private boolean isPlainlyRight(CellParser parser) {
        return parser instanceof NumberCellParser numbers
                && !numbers.sawGroups()
                && habits.style().suggestsPoints();
    }

    private Reading accept(ParseAttempt trial, ColumnType type) {
        traits.addAll(trial.parser.traits());
        trial.parser.cautions().forEach(warn);
        for (ParseAttempt.Misfits strays : List.of(trial.words, trial.codes, trial.spreadsheetErrors)) {
            if (strays.rows > 0) {
                traits.add(Wording.count(strays.rows, "stray cell") + " as missing");
                warn.accept("is read as " + type.plural() + ", with a missing value for " + strays.summary()
                        + "; name such words in --missing, or keep them with "
                        + TypeWarnings.typeOption(plan.name(), ColumnType.TEXT));
            }
        }
        trial.values
                .roundedInteger()
                .ifPresent(integer -> warn.accept("has fractions, so its integers beyond 15 digits, such as " + integer
                        + ", are rounded; keep every digit with "
                        + TypeWarnings.typeOption(plan.name(), ColumnType.TEXT)));
        if (type == ColumnType.NUMBER && cells.chosen() == null && plan.type() == null) {
            TypeWarnings.serialDates(plan.name(), cells).ifPresent(warn);
        }
        return new Reading(type, trial.values, List.of());
    }

    private AditException mismatch(String problem) {
        return new AditException(ErrorCode.TYPE_MISMATCH, plan.name() + " " + problem);
    }
}

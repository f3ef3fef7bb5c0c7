package org.adit.server.mining.rules;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ColumnType;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Limits;
import org.adit.protocol.Reporter;
import org.adit.protocol.Spelling;
import org.adit.protocol.TableInfo;
import org.adit.protocol.Value;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.condition.Quoting;
import org.adit.protocol.primitives.Primitives;
import org.adit.server.mining.ColumnProfile;
import org.adit.server.mining.StoredSpellings;

/** Reads {@code COL}, {@code COL=VALUE} or a condition as targets, and refuses what leaves nothing to explain. */
public final class Targets {
    private static final int LISTED_VALUES = 12;
    /** Squares of larger or smaller spreads leave the range of a double. */
    private static final double MAX_RANGE = 1e140;

    private static final Pattern LIKE_A_CONDITION =
            Pattern.compile("(?is).*([<>(\"]|!=|==|\\s(is|in|like|between|and|or)\\s).*");

    private final Primitives data;
    private final Cover population;
    private final long rows;

    private Targets(Primitives data, List<ColumnInfo> needed, Cover where, Reporter reporter) {
        this.data = data;
        this.population = where.semijoin(Cover.allOf(needed.stream()
                .filter(column -> column.missing() > 0)
                .map(column -> Condition.of(column.name(), Operator.IS_NOT_MISSING))
                .toList()));
        long[] counts = data.count(List.of(where, population));
        this.rows = counts[1];
        String names = needed.stream().map(ColumnInfo::name).collect(Collectors.joining(" or "));
        if (rows == 0) {
            throw refusal(names + " has no value in any row; choose another target");
        }
        if (rows < counts[0]) {
            reporter.warn("left out " + Wording.count(counts[0] - rows, "row") + " with no value for " + names);
        }
    }

    /** The columns that a target may need, before their types are known. */
    public static List<String> columnsOf(String text, List<String> columns) {
        String whole = text.strip();
        if (Spelling.match(whole, columns).isPresent()) {
            return List.of(whole);
        }
        return LIKE_A_CONDITION.matcher(whole).matches() ? columns : List.of(beforeEquals(whole));
    }

    private static String beforeEquals(String text) {
        return text.contains("=") ? text.substring(0, text.indexOf('=')).strip() : text;
    }

    /** One target, or one for each class of a column that has more than two. */
    public static List<Target> resolve(String typed, Cover where, Primitives data, Reporter reporter) {
        String text = typed.strip();
        TableInfo table = data.table();
        boolean likeCondition = LIKE_A_CONDITION.matcher(text).matches();
        if (Spelling.match(text, table.columnNames()).isPresent() || (!likeCondition && !text.contains("="))) {
            ColumnInfo column = table.column(text);
            return new Targets(data, List.of(column), where, reporter).ofColumn(column);
        }
        if (likeCondition
                && Spelling.match(beforeEquals(text), table.columnNames()).isEmpty()) {
            return List.of(ofCondition(StoredSpellings.parse(text, data), where, data, reporter));
        }
        ColumnInfo column = table.column(beforeEquals(text));
        String value = text.substring(text.indexOf('=') + 1).strip();
        String unquoted = value.replaceFirst("(?s)^(['\"])(.*)\\1$", "$2");
        Optional<Cover> members = Stream.of(value, unquoted, unquoted.replace("''", "'"))
                .distinct()
                .flatMap(spelling -> column.tryParse(spelling).stream())
                .map(parsed ->
                        StoredSpellings.apply(Cover.select(Condition.of(column.name(), Operator.EQUAL, parsed)), data))
                .filter(cover -> data.count(List.of(where.semijoin(cover)))[0] > 0)
                .findFirst();
        if (members.isEmpty()
                && value.matches("(?is)(=|E').*|.*\\s(and|or|except)\\s.*([<>=]|\\s(is|in|like|between)\\s).*")) {
            return List.of(ofCondition(StoredSpellings.parse(text, data), where, data, reporter));
        }
        Targets targets = new Targets(data, List.of(column), where, reporter);
        ClassTarget target = targets.ofClass(members.orElseThrow(() -> refusal(column.name() + " is never '"
                + Wording.shorten(unquoted) + "'; choose one of its values: " + targets.listValues(column))));
        if (target.positives() == target.rows()) {
            throw singleValue(column, target.members().conditions().getFirst().value());
        }
        return List.of(target);
    }

    /** A row has no target if it lacks a value that the condition compares, unless that asks whether it is missing. */
    private static Target ofCondition(Cover members, Cover where, Primitives data, Reporter reporter) {
        Set<String> askedIfMissing = members.allConditions()
                .filter(condition -> condition.operator().takesNoValue())
                .map(Condition::column)
                .collect(Collectors.toSet());
        List<ColumnInfo> needed = members.allConditions()
                .map(Condition::column)
                .filter(name -> !name.isEmpty() && !askedIfMissing.contains(name))
                .distinct()
                .map(data.table()::column)
                .toList();
        ClassTarget target = new Targets(data, needed, where, reporter).ofClass(members);
        if (target.positives() == 0 || target.positives() == target.rows()) {
            throw refusal((target.positives() == 0 ? "no row" : "every row") + " meets the target "
                    + Wording.shorten(members.toString()) + ", so no group can differ; see the values with describe");
        }
        return target;
    }

    private List<Target> ofColumn(ColumnInfo column) {
        if (column.type() == ColumnType.NUMBER) {
            return List.of(ofMean(column));
        }
        List<Value> values = ColumnProfile.firstValues(data, population, column.name(), Limits.MAX_TARGET_CLASSES + 1);
        if (values.size() == 1) {
            throw singleValue(column, values.getFirst());
        }
        if (values.size() > Limits.MAX_TARGET_CLASSES) {
            String example = Quoting.name(column.name())
                    + (column.type().isOrdered() ? " >= " : " = ")
                    + Quoting.literal(Value.of(Wording.shorten(values.getLast().toString())));
            throw new AditException(
                    ErrorCode.LIMIT,
                    column.name() + " has " + Wording.count(distinct(column), "value") + ", and a target can have "
                            + Limits.MAX_TARGET_CLASSES + " classes; name one value or a condition, such as: "
                            + example);
        }
        List<ClassTarget> classes = values.stream()
                .map(value -> ofClass(Cover.select(Condition.of(column.name(), Operator.EQUAL, value))))
                .toList();
        if (classes.size() > 2) {
            return List.copyOf(classes);
        }
        return List.of(2 * classes.getLast().positives() <= rows ? classes.getLast() : classes.getFirst());
    }

    private Target ofMean(ColumnInfo column) {
        MeanTarget target = new MeanTarget(
                column.name(),
                population,
                data.totals(List.of(population), column.name()).getFirst());
        if (Objects.equals(target.totals().min(), target.totals().max())) {
            throw singleValue(column, requireNonNull(target.totals().min()));
        }
        if (target.range() > MAX_RANGE || target.range() < 1 / MAX_RANGE) {
            throw new AditException(
                    ErrorCode.LIMIT,
                    "the values of " + column.name()
                            + " span more than 1e140 or less than 1e-140; rescale them, or leave outliers out with --where");
        }
        return target;
    }

    private ClassTarget ofClass(Cover members) {
        return new ClassTarget(members, population, rows, data.count(List.of(population.semijoin(members)))[0]);
    }

    private long distinct(ColumnInfo column) {
        return ColumnProfile.of(data, population, List.of(column.name()))
                .getFirst()
                .column()
                .distinct();
    }

    private String listValues(ColumnInfo column) {
        List<Value> values = ColumnProfile.firstValues(data, population, column.name(), LISTED_VALUES);
        return Wording.list(values.stream().map(Value::toString).toList(), distinct(column));
    }

    private static AditException singleValue(ColumnInfo column, Value value) {
        return refusal(column.name() + " has a single class, '" + Wording.shorten(value.toString())
                + "', in the rows searched, so no group can differ; choose a target that varies");
    }

    private static AditException refusal(String message) {
        return new AditException(ErrorCode.BAD_TARGET, message);
    }

    /** The same for a verb that takes one class at a time. */
    public static Target resolveOne(String target, String verb, Cover where, Primitives data, Reporter reporter) {
        List<Target> targets = resolve(target, where, data, reporter);
        if (targets.size() > 1) {
            throw new AditException(
                    ErrorCode.BAD_TARGET,
                    verb + " takes one class at a time; choose one, such as: "
                            + targets.getFirst().label());
        }
        return targets.getFirst();
    }
}

package org.adit.server.mining.objective;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Limits;
import org.adit.protocol.Spelling;
import org.adit.protocol.Value;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.condition.Quoting;
import org.adit.protocol.primitives.Primitives;
import org.adit.server.formula.Formula;
import org.adit.server.formula.Formulas;
import org.adit.server.mining.ColumnProfile;
import org.adit.server.mining.Figures;
import org.adit.server.mining.RuleText;
import org.adit.server.mining.StoredSpellings;

/** Reads {@code COL}, {@code COL=VALUE} or a condition as rates, and refuses what leaves nothing to explain. */
final class RateReader {
    private static final int LISTED_VALUES = 12;

    /** What follows the first equals sign, if the whole is a condition after all: {@code a = 1 and b > 2}. */
    private static final Pattern REST_OF_A_CONDITION =
            Pattern.compile("(?is)(=|E').*|.*\\s(and|or|except)\\s.*([<>=]|\\s(is|in|like|between)\\s).*");

    private final Primitives data;
    private final TargetText.ValuedRows rows;

    private RateReader(TargetText target, List<ColumnInfo> needed) {
        this.data = target.data();
        this.rows = target.rowsWithValues(needed);
    }

    /** One rate, or one for each class of a column that has more than two. */
    static List<Objective> read(TargetText target) {
        Optional<ColumnInfo> column = target.asColumn();
        if (column.isPresent()) {
            return new RateReader(target, List.of(column.get())).ofClasses(column.get());
        }
        return List.of(target.namesValue() ? ofValue(target) : ofCondition(target));
    }

    private static Objective ofValue(TargetText target) {
        Primitives data = target.data();
        ColumnInfo column = data.table().column(TargetText.beforeEquals(target.text()));
        String value = target.text().substring(target.text().indexOf('=') + 1).strip();
        String unquoted = value.replaceFirst("(?s)^(['\"])(.*)\\1$", "$2");
        Optional<Cover> members = Stream.of(value, unquoted, unquoted.replace("''", "'"))
                .distinct()
                .flatMap(spelling -> column.tryParse(spelling).stream())
                .map(parsed ->
                        StoredSpellings.apply(Cover.select(Condition.of(column.name(), Operator.EQUAL, parsed)), data))
                .filter(cover -> data.count(List.of(target.where().semijoin(cover)))[0] > 0)
                .findFirst();
        if (members.isEmpty()
                && (REST_OF_A_CONDITION.matcher(value).matches() || comparesWithExpression(target, value))) {
            return ofCondition(target);
        }
        RateReader reader = new RateReader(target, List.of(column));
        RateObjective rate = reader.rateOf(members.orElseThrow(() -> TargetText.refusal(column.name() + " is never '"
                + Wording.shorten(unquoted) + "'; choose one of its values: " + reader.listValues(column)
                + (Spelling.match(value, data.table().columnNames()).isPresent()
                        ? "; to compare two columns, put spaces around the ="
                        : ""))));
        if (rate.positives() == rate.total().rows()) {
            throw TargetText.singleValue(
                    column.name(), rate.members().conditions().getFirst().value());
        }
        return rate;
    }

    private static boolean comparesWithExpression(TargetText target, String value) {
        try {
            return Formulas.parse(value, target.data()) instanceof Formula.Call call
                    && !call.columns().isEmpty();
        } catch (AditException onlyAValue) {
            return false;
        }
    }

    private static Objective ofCondition(TargetText target) {
        return ofCondition(target, StoredSpellings.parse(target.text(), target.data()));
    }

    /** A row has no target if it lacks a value that the condition compares, unless that asks whether it is missing. */
    static Objective ofCondition(TargetText target, Cover members) {
        Set<String> askedIfMissing = members.allConditions()
                .filter(condition -> condition.operator().takesNoValue())
                .map(Condition::column)
                .collect(Collectors.toSet());
        List<ColumnInfo> needed = members.allConditions()
                .map(Condition::column)
                .filter(name -> !name.isEmpty() && !askedIfMissing.contains(name))
                .distinct()
                .map(target.data().table()::column)
                .toList();
        RateObjective rate = new RateReader(target, needed).rateOf(members);
        if (rate.positives() == 0 || rate.positives() == rate.total().rows()) {
            throw TargetText.refusal((rate.positives() == 0 ? "no row" : "every row") + " meets the target "
                    + Wording.shorten(rate.label()) + ", so no group can differ; see the values with describe");
        }
        return rate;
    }

    /** Of two classes, the rarer one. */
    private List<Objective> ofClasses(ColumnInfo column) {
        List<Value> values =
                ColumnProfile.firstValues(data, rows.cover(), column.name(), Limits.MAX_TARGET_CLASSES + 1);
        if (values.size() == 1) {
            throw TargetText.singleValue(column.name(), values.getFirst());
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
        List<RateObjective> classes = values.stream()
                .map(value -> rateOf(Cover.select(Condition.of(column.name(), Operator.EQUAL, value))))
                .toList();
        if (classes.size() > 2) {
            return List.copyOf(classes);
        }
        return List.of(2 * classes.getLast().positives() <= rows.count() ? classes.getLast() : classes.getFirst());
    }

    private RateObjective rateOf(Cover members) {
        long positives = data.count(List.of(rows.cover().semijoin(members)))[0];
        return new RateObjective(
                members, RuleText.canonical(members, data.table()), rows.cover(), Figures.of(rows.count(), positives));
    }

    private long distinct(ColumnInfo column) {
        return ColumnProfile.of(data, rows.cover(), List.of(column.name()))
                .getFirst()
                .column()
                .distinct();
    }

    private String listValues(ColumnInfo column) {
        List<Value> values = ColumnProfile.firstValues(data, rows.cover(), column.name(), LISTED_VALUES);
        return Wording.list(values.stream().map(Value::toString).toList(), distinct(column));
    }
}

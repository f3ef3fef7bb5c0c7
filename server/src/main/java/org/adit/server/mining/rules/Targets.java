package org.adit.server.mining.rules;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Objects;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ColumnType;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Reporter;
import org.adit.protocol.Spelling;
import org.adit.protocol.Value;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.primitives.Primitives;
import org.adit.server.mining.ColumnProfile;
import org.adit.server.mining.StoredSpellings;

/** Reads {@code COL=VALUE} or {@code COL} as a target, and refuses one that leaves nothing to explain. */
public final class Targets {
    private static final int LISTED_VALUES = 12;
    /** Squares of larger or smaller spreads leave the range of a double. */
    private static final double MAX_RANGE = 1e140;

    private final Primitives data;
    private final ColumnInfo column;
    private final Cover population;
    private final long rows;

    private Targets(Primitives data, ColumnInfo column, Cover where, Reporter reporter) {
        this.data = data;
        this.column = column;
        this.population =
                column.missing() == 0 ? where : where.and(Condition.of(column.name(), Operator.IS_NOT_MISSING));
        long[] counts = data.count(List.of(where, population));
        this.rows = counts[1];
        if (rows == 0) {
            throw refusal(column.name() + " has no value in any row; choose another target");
        }
        if (rows < counts[0]) {
            reporter.warn("left out " + Wording.count(counts[0] - rows, "row") + " with no value for " + column.name());
        }
    }

    /** The column that this text names: all of it, or what stands before the first equals sign. */
    public static String columnOf(String text, List<String> columns) {
        int equals = text.indexOf('=');
        if (Spelling.match(text.strip(), columns).isPresent()) {
            return text.strip();
        }
        String name = (equals < 0 ? text : text.substring(0, equals)).strip();
        if (Spelling.match(name, columns).isEmpty() && name.matches("(?s).*[<>!].*")) {
            throw new AditException(
                    ErrorCode.BAD_ARGUMENT,
                    "--target is COL or COL=VALUE, not a comparison like '" + Wording.shorten(text)
                            + "'; name a column or one of its values");
        }
        return name;
    }

    public static Target resolve(String text, Cover where, Primitives data, Reporter reporter) {
        String name = columnOf(text, data.table().columnNames());
        Targets targets = new Targets(data, data.table().column(name), where, reporter);
        return name.equals(text.strip())
                ? targets.ofColumn()
                : targets.ofValue(text.substring(text.indexOf('=') + 1).strip());
    }

    private Target ofValue(String typed) {
        for (String spelling : List.of(typed, typed.replaceFirst("^(['\"])(.*)\\1$", "$2"))) {
            ClassTarget target = column.tryParse(spelling)
                    .map(value -> ofClass(Condition.of(column.name(), Operator.EQUAL, value)))
                    .orElse(null);
            if (target != null && target.positives() == rows) {
                throw singleValue(target.member().value());
            }
            if (target != null && target.positives() > 0) {
                return target;
            }
        }
        throw refusal(column.name() + " is never '" + Wording.shorten(typed) + "'; choose one of its values: "
                + listValues());
    }

    private Target ofColumn() {
        if (column.type() == ColumnType.NUMBER) {
            return ofMean();
        }
        List<Value> values = ColumnProfile.firstValues(data, population, column.name(), 3);
        if (values.size() == 1) {
            throw singleValue(values.getFirst());
        }
        if (values.size() > 2) {
            throw refusal(column.name() + " has more than two classes; choose one with --target '" + column.name()
                    + "=VALUE' from: " + listValues());
        }
        ClassTarget last = ofClass(Condition.of(column.name(), Operator.EQUAL, values.getLast()));
        return 2 * last.positives() <= rows
                ? last
                : ofClass(Condition.of(column.name(), Operator.EQUAL, values.getFirst()));
    }

    private Target ofMean() {
        MeanTarget target = new MeanTarget(
                column.name(),
                population,
                data.totals(List.of(population), column.name()).getFirst());
        if (Objects.equals(target.totals().min(), target.totals().max())) {
            throw singleValue(requireNonNull(target.totals().min()));
        }
        if (target.range() > MAX_RANGE || target.range() < 1 / MAX_RANGE) {
            throw new AditException(
                    ErrorCode.LIMIT,
                    "the values of " + column.name()
                            + " span more than 1e140 or less than 1e-140; rescale them, or leave outliers out with --where");
        }
        return target;
    }

    private ClassTarget ofClass(Condition typed) {
        Condition member =
                StoredSpellings.apply(Cover.select(typed), data).conditions().getFirst();
        return new ClassTarget(member, population, rows, data.count(List.of(population.and(member)))[0]);
    }

    private String listValues() {
        List<Value> values = ColumnProfile.firstValues(data, population, column.name(), LISTED_VALUES);
        long distinct = ColumnProfile.of(data, population, List.of(column.name()))
                .getFirst()
                .column()
                .distinct();
        return Wording.list(values.stream().map(Value::toString).toList(), distinct);
    }

    private AditException singleValue(Value value) {
        return refusal(column.name() + " has a single class, '" + Wording.shorten(value.toString())
                + "', in the rows searched, so no group can differ; choose a target that varies");
    }

    private static AditException refusal(String message) {
        return new AditException(ErrorCode.BAD_TARGET, message);
    }
}

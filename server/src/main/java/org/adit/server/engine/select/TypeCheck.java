package org.adit.server.engine.select;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ColumnType;
import org.adit.protocol.TableInfo;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.ConditionParser;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.primitives.Axis;
import org.adit.protocol.primitives.CellScan;
import org.adit.protocol.primitives.Lane;
import org.adit.protocol.primitives.Lanes;
import org.adit.protocol.primitives.Measure;
import org.adit.protocol.primitives.Partition;
import org.adit.protocol.wire.TimeText;

/**
 * Gives every value in a request the type of its column, or refuses it. Values of different types compare by their type
 * alone, so an unchecked date would lie below every timestamp. The rules are those by which {@link ConditionParser} reads
 * text, and a request therefore means the same here as it does through the protocol.
 *
 * <p>A request that needs no change is returned as it is. Any thread may call.
 */
public final class TypeCheck {
    private final TableInfo table;
    private final Map<String, ColumnInfo> columns = new HashMap<>();

    public TypeCheck(TableInfo table) {
        this.table = table;
        table.columns().forEach(column -> columns.put(column.name(), column));
    }

    public Cover of(Cover cover) {
        return fits(cover) ? cover : cover.map(this::of);
    }

    public List<Cover> of(List<Cover> covers) {
        return covers.stream().map(this::of).toList();
    }

    public Lanes of(Lanes lanes) {
        return new Lanes(lanes.added().stream().map(this::of).toList());
    }

    private Lane of(Lane lane) {
        Measure.Shuffle shuffle = lane.shuffle();
        return new Lane(
                of(lane.rows()),
                lane.factors(),
                lane.scale(),
                shuffle == null ? null : new Measure.Shuffle(of(shuffle.rows()), shuffle.seed()));
    }

    public CellScan of(CellScan scan) {
        return new CellScan(of(scan.rows()), scan.axes().stream().map(this::of).toList(), scan.measure());
    }

    public Partition of(Partition tree) {
        return new Partition(
                of(tree.rows()),
                of(tree.classes()),
                tree.forks().stream()
                        .map(fork ->
                                fits(fork.condition()) ? fork : new Partition.Fork(fork.node(), of(fork.condition())))
                        .toList());
    }

    private Axis of(Axis axis) {
        // An axis may have a million starts. They are sorted by type first, so checking the first and the last checks
        // all.
        List<Value> starts = axis.starts();
        ColumnInfo column = column(axis.column());
        boolean fits = column.name().equals(axis.column())
                && (starts.isEmpty() || (fits(starts.getFirst(), column) && fits(starts.getLast(), column)));
        return fits ? axis : new Axis(column.name(), convert(starts, column));
    }

    private boolean fits(Cover cover) {
        for (Condition condition : cover.conditions()) {
            if (!fits(condition)) {
                return false;
            }
        }
        for (Cover.Combination combination : cover.combinations()) {
            if (!combination.included().stream().allMatch(this::fits)
                    || !combination.excluded().stream().allMatch(this::fits)) {
                return false;
            }
        }
        return true;
    }

    private boolean fits(Condition condition) {
        if (condition.operator() == Operator.SAMPLE) {
            return true;
        }
        ColumnInfo column = columns.get(condition.column());
        if (column == null
                || (isPattern(condition)
                        && column.type() != ColumnType.TEXT
                        && column.type() != ColumnType.TIME
                        && column.distinct() > 0)) {
            return false;
        }
        for (Value value : condition.values()) {
            if (!(isPattern(condition) ? value instanceof Value.Text : fits(value, column))) {
                return false;
            }
        }
        return true;
    }

    /** Any value fits a column without values, because no comparison with such a column holds. */
    private static boolean fits(Value value, ColumnInfo column) {
        return column.distinct() == 0
                || switch (column.type()) {
                    case NUMBER -> value instanceof Value.Numeric;
                    case TEXT -> value instanceof Value.Text;
                    case DATE -> value instanceof Value.Date;
                    case TIMESTAMP -> value instanceof Value.Timestamp;
                    case TIME -> TimeText.typed(value.toString()).equals(Optional.of(value));
                    case BOOLEAN ->
                        value instanceof Value.Text text
                                && (text.text().equals("true") || text.text().equals("false"));
                };
    }

    private static boolean isPattern(Condition condition) {
        return condition.operator() == Operator.LIKE || condition.operator() == Operator.NOT_LIKE;
    }

    private Condition of(Condition condition) {
        return fits(condition)
                ? condition
                : ConditionParser.parse(condition.toString(), table)
                        .conditions()
                        .getFirst();
    }

    private ColumnInfo column(String name) {
        return Objects.requireNonNullElseGet(columns.get(name), () -> table.column(name));
    }

    private static List<Value> convert(List<Value> values, ColumnInfo column) {
        return values.stream().map(value -> column.parse(value.toString())).toList();
    }
}

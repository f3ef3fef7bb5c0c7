package org.adit.server.testing;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ColumnType;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;

/** A table as plain lists, with the obvious answer to every question. */
public record Model(Map<String, List<Value>> columns) {
    /** Sizes around a word and around a block. */
    public static final List<Integer> EDGE_SIZES = List.of(1, 2, 63, 64, 65, 127, 129, 65_535, 65_536, 65_537, 140_000);

    /**
     * Columns of every shape that the engine treats differently, with missing values, ties and a copied column, and two
     * targets: the class {@code y} and the number {@code amount}.
     */
    public static Model random(SplittableRandom random, int rows) {
        Map<String, List<Value>> columns = new LinkedHashMap<>();
        int spread = random.nextInt(256, 3000);
        double gaps = random.nextBoolean() ? 0 : random.nextDouble(0.3);
        BiConsumer<String, IntFunction<Value>> add = (name, cells) ->
                columns.put(name, IntStream.range(0, rows).mapToObj(cells).toList());
        BiConsumer<String, IntFunction<Value>> addWithGaps =
                (name, cells) -> add.accept(name, row -> random.nextDouble() < gaps ? null : cells.apply(row));
        add.accept("flag", row -> Value.of(random.nextInt(5) == 0 ? "on" : "off"));
        add.accept("twin", columns.get("flag")::get);
        addWithGaps.accept("town", row -> Value.of("t" + skewed(random, 12)));
        addWithGaps.accept("age", row -> Value.of(random.nextInt(-5, 40)));
        addWithGaps.accept("price", row -> Value.of(random.nextInt(3) == 0 ? 0 : random.nextInt(spread) / 8.0 - 20));
        addWithGaps.accept("serial", row -> Value.of((1L << 60) + row + random.nextInt(500)));
        addWithGaps.accept("zip", row -> Value.of("z" + skewed(random, spread)));
        double base = random.nextBoolean() ? 0.03 : random.nextDouble();
        double effect = random.nextInt(3) * 0.25;
        IntPredicate risky = row -> columns.get("price").get(row) instanceof Value.Numeric price
                && price.toDouble() > 5
                && columns.get("flag").get(row).equals(Value.of("off"));
        add.accept("y", row -> Value.of(random.nextDouble() < base + (risky.test(row) ? effect : 0) ? "yes" : "no"));
        addWithGaps.accept(
                "amount", row -> Value.of(random.nextInt(-3, 20) + (risky.test(row) ? (int) (20 * effect) : 0)));
        return new Model(columns);
    }

    private static int skewed(SplittableRandom random, int bound) {
        return random.nextInt(random.nextInt(bound) + 1);
    }

    public int rows() {
        return columns.values().iterator().next().size();
    }

    public Value cell(String column, int row) {
        return columns.get(column).get(row);
    }

    public ColumnInfo describe(String column) {
        List<Value> values =
                columns.get(column).stream().filter(Objects::nonNull).toList();
        ColumnType type = typeOf(values.stream().findFirst().orElse(Value.of("")));
        return new ColumnInfo(column, type, values.stream().distinct().count(), rows() - values.size());
    }

    public int[] rowsOf(Cover cover) {
        return IntStream.range(0, rows()).filter(row -> covers(cover, row)).toArray();
    }

    public boolean covers(Cover cover, int row) {
        for (Condition condition : cover.conditions()) {
            if (!meets(cell(condition.column(), row), condition)) {
                return false;
            }
        }
        for (Cover.Combination combination : cover.combinations()) {
            if (combination.included().stream().noneMatch(part -> covers(part, row))
                    || combination.excluded().stream().anyMatch(part -> covers(part, row))) {
                return false;
            }
        }
        return true;
    }

    public static boolean meets(Value cell, Condition condition) {
        if (cell == null) {
            return condition.operator() == Operator.IS_MISSING;
        }
        return switch (condition.operator()) {
            case IS_MISSING -> false;
            case SAMPLE -> throw new IllegalArgumentException("a sample has no column");
            case IS_NOT_MISSING -> true;
            case EQUAL, IN -> condition.values().contains(cell);
            case NOT_EQUAL, NOT_IN -> !condition.values().contains(cell);
            case AT_LEAST -> cell.compareTo(condition.value()) >= 0;
            case ABOVE -> cell.compareTo(condition.value()) > 0;
            case AT_MOST -> cell.compareTo(condition.value()) <= 0;
            case BELOW -> cell.compareTo(condition.value()) < 0;
            case LIKE, NOT_LIKE ->
                cell.toString()
                                .matches(condition
                                        .value()
                                        .toString()
                                        .replace("%", ".*")
                                        .replace('_', '.'))
                        == (condition.operator() == Operator.LIKE);
        };
    }

    public String toCsv(int fromRow, int toRow) {
        StringBuilder csv = new StringBuilder(String.join(",", columns.keySet())).append('\n');
        for (int row = fromRow; row < toRow; row++) {
            for (List<Value> column : columns.values()) {
                csv.append(column.get(row) == null ? "" : column.get(row)).append(',');
            }
            csv.setCharAt(csv.length() - 1, '\n');
        }
        return csv.toString();
    }

    /** Whether each column has a value in these rows, without which its type would be unknown. */
    public boolean showsTypes(int fromRow, int toRow) {
        return columns.values().stream()
                .allMatch(column -> column.subList(fromRow, toRow).stream().anyMatch(Objects::nonNull));
    }

    private static ColumnType typeOf(Value value) {
        if (value instanceof Value.Numeric) {
            return ColumnType.NUMBER;
        }
        if (value instanceof Value.Date) {
            return ColumnType.DATE;
        }
        return value instanceof Value.Timestamp ? ColumnType.TIMESTAMP : ColumnType.TEXT;
    }
}

package org.adit.server.mining.synopsis;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.server.mining.Quantiles;

/** Draws questions like those that a synopsis will be asked. Their values come from the rows, so dense regions get more. */
final class SampleQueries {
    private static final int VALUES = 1000;
    private static final int MAX_TESTED = 3;

    private final SynopsisInput input;
    private final Map<String, List<Value>> values = new HashMap<>();
    private final SplittableRandom random = new SplittableRandom(1);

    SampleQueries(SynopsisInput input) {
        this.input = input;
        input.columns()
                .forEach(column ->
                        values.put(column.name(), Quantiles.of(input.data(), input.rows(), column.name(), VALUES)));
    }

    /** How many stored numbers an average value of text takes, at eight letters to a number. */
    int numbersPerText() {
        return (int) Math.ceil(values.values().stream()
                        .flatMap(List::stream)
                        .mapToInt(value -> value.toString().length())
                        .average()
                        .orElse(1)
                / Long.BYTES);
    }

    List<Cover> draw(int count, Method method) {
        return Stream.generate(() -> {
                    List<ColumnInfo> columns = new ArrayList<>(input.columns());
                    Collections.shuffle(columns, random);
                    return columns.stream()
                            .limit(random.nextInt(1, Math.min(MAX_TESTED, columns.size()) + 1))
                            .map(column -> test(column, method))
                            .reduce(Cover.ALL, Cover::semijoin);
                })
                .limit(count)
                .toList();
    }

    private Cover test(ColumnInfo column, Method method) {
        List<Value> known = requireNonNull(values.get(column.name()));
        if (known.isEmpty()) {
            return Cover.ALL;
        }
        int[] picks = random.ints(2, 0, known.size()).sorted().toArray();
        Value one = known.get(picks[random.nextInt(2)]);
        if (method == Method.SUBSTRING) {
            int[] letters = one.toString().codePoints().toArray();
            int length = Math.min(letters.length, random.nextInt(2, 9));
            return Cover.select(Condition.of(
                    column.name(),
                    Operator.LIKE,
                    Value.of("%" + new String(letters, random.nextInt(letters.length - length + 1), length) + "%")));
        }
        if (!column.type().isOrdered()) {
            return Cover.select(Condition.of(column.name(), Operator.EQUAL, one));
        }
        return random.nextBoolean()
                ? Cover.select(Condition.of(column.name(), Operator.AT_MOST, one))
                : Cover.allOf(List.of(
                        Condition.of(column.name(), Operator.AT_LEAST, known.get(picks[0])),
                        Condition.of(column.name(), Operator.AT_MOST, known.get(picks[1]))));
    }
}

package org.adit.bench;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Twelve text and twelve numeric columns of 2 to 250 values, every other one skewed, and a class that is more common
 * in five overlapping segments of up to four conditions.
 */
final class NarrowTable {
    private static final List<Integer> VALUES = List.of(2, 3, 4, 5, 8, 12, 16, 25, 50, 100, 160, 250);

    static final List<String> COLUMNS = Stream.of(
                    VALUES.stream().map(size -> "t" + size), VALUES.stream().map(size -> "n" + size), Stream.of("y"))
            .flatMap(names -> names)
            .toList();

    private NarrowTable() {}

    static Iterable<List<@Nullable Object>> rows(long count, long seed) {
        return () -> {
            SplittableRandom random = new SplittableRandom(seed);
            return Stream.generate(() -> row(random)).limit(count).iterator();
        };
    }

    private static List<@Nullable Object> row(SplittableRandom random) {
        int[] text = draw(random);
        int[] number = draw(random);
        double rate = 0.1;
        rate += text[0] == 0 && number[9] >= 40 ? 0.12 : 0;
        rate += text[2] == 1 && number[8] <= 24 && number[3] >= 1 ? 0.2 : 0;
        rate += number[11] <= 60 && number[6] >= 8 && text[1] == 0 ? 0.2 : 0;
        rate += text[4] == 3 && number[10] >= 50 && number[2] <= 2 && number[7] <= 12 ? 0.25 : 0;
        rate += text[7] == 2 ? 0.1 : 0;
        List<@Nullable Object> row = new ArrayList<>();
        Arrays.stream(text).forEach(value -> row.add("v" + value));
        Arrays.stream(number).forEach(row::add);
        row.add(random.nextDouble() < rate ? "yes" : "no");
        return row;
    }

    private static int[] draw(SplittableRandom random) {
        int[] values = new int[VALUES.size()];
        for (int i = 0; i < values.length; i++) {
            int value = random.nextInt(VALUES.get(i));
            values[i] = i % 2 == 0 ? value : Math.min(value, random.nextInt(VALUES.get(i)));
        }
        return values;
    }
}

package org.adit.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** The median time of some work, and what its last run returned. */
record Timing<T>(double milliseconds, T result) {
    private static final double WARM_UP_MILLISECONDS = 3_000;
    private static final double TURN_MILLISECONDS = 500;
    private static final double TOTAL_MILLISECONDS = 10_000;
    private static final int MIN_TURNS = 3;

    static <T> Timing<T> once(Supplier<T> work) {
        long start = System.nanoTime();
        T result = work.get();
        return new Timing<>((System.nanoTime() - start) / 1e6, result);
    }

    /** Warms each contender up, and then lets them take turns, so that a slow spell of the machine falls on all. */
    static <T> List<Timing<T>> sideBySide(List<Supplier<T>> contenders) {
        return sideBySide(contenders, 1);
    }

    /** Takes {@code patience} times as long, which is more for ratios that noise would otherwise swamp. */
    static <T> List<Timing<T>> sideBySide(List<Supplier<T>> contenders, double patience) {
        List<List<Timing<T>>> runs = new ArrayList<>();
        for (Supplier<T> contender : contenders) {
            repeat(contender, patience * WARM_UP_MILLISECONDS / contenders.size(), new ArrayList<>());
            runs.add(new ArrayList<>());
        }
        double spent = 0;
        for (int turn = 0; turn < MIN_TURNS || spent < patience * TOTAL_MILLISECONDS; turn++) {
            for (int i = 0; i < contenders.size(); i++) {
                spent += repeat(contenders.get(i), TURN_MILLISECONDS, runs.get(i));
            }
        }
        return runs.stream().map(Timing::median).toList();
    }

    private static <T> double repeat(Supplier<T> work, double milliseconds, List<Timing<T>> runs) {
        double spent = 0;
        while (spent < milliseconds) {
            runs.add(once(work));
            spent += runs.getLast().milliseconds();
        }
        return spent;
    }

    static <T> Timing<T> median(List<Timing<T>> runs) {
        double[] times =
                runs.stream().mapToDouble(Timing::milliseconds).sorted().toArray();
        return new Timing<>(times[times.length / 2], runs.getLast().result());
    }
}

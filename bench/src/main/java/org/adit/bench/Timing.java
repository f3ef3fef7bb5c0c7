package org.adit.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** The median time of some work, and what its last run returned. */
record Timing<T>(double milliseconds, T result) {
    private static final long WARM_UP_NANOS = 4_000_000_000L;
    private static final long MEASURE_NANOS = 6_000_000_000L;
    private static final int MIN_ROUNDS = 5;

    static <T> Timing<T> once(Supplier<T> work) {
        long start = System.nanoTime();
        T result = work.get();
        return new Timing<>((System.nanoTime() - start) / 1e6, result);
    }

    /** Warms each contender up, and then runs them in turns, so that a slow spell of the machine falls on all. */
    static <T> List<Timing<T>> sideBySide(List<Supplier<T>> contenders) {
        for (Supplier<T> contender : contenders) {
            for (long start = System.nanoTime(); System.nanoTime() - start < WARM_UP_NANOS / contenders.size(); ) {
                once(contender);
            }
        }
        List<List<Timing<T>>> rounds = new ArrayList<>();
        for (long start = System.nanoTime();
                rounds.size() < MIN_ROUNDS || System.nanoTime() - start < MEASURE_NANOS; ) {
            rounds.add(contenders.stream().map(Timing::once).toList());
        }
        return IntStream.range(0, contenders.size())
                .mapToObj(i -> new Timing<>(
                        rounds.stream()
                                .mapToDouble(round -> round.get(i).milliseconds())
                                .sorted()
                                .toArray()[rounds.size() / 2],
                        rounds.getLast().get(i).result()))
                .toList();
    }
}

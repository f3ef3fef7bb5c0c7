package org.adit.server.mining.patterns.sequences;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Sets of items in their order, and the number of sequences that hold them. */
public final class Sequence implements Comparable<Sequence> {
    /** Twice each item, plus one if it starts an element. */
    private final int[] steps;

    private final int count;

    Sequence(int[] steps, int count) {
        this.steps = steps;
        this.count = count;
    }

    public int count() {
        return count;
    }

    int length() {
        return steps.length;
    }

    public List<List<String>> names(List<String> all) {
        List<List<String>> elements = new ArrayList<>();
        for (int step : steps) {
            if (step % 2 == 1) {
                elements.add(new ArrayList<>());
            }
            elements.getLast().add(all.get(step / 2));
        }
        return elements;
    }

    /** The most frequent first, then that with the fewest items, and then by those. */
    @Override
    public int compareTo(Sequence other) {
        int order = count != other.count ? other.count - count : length() - other.length();
        return order != 0 ? order : Arrays.compare(steps, other.steps);
    }
}

package org.adit.spark;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A page of {@link MergedValues} on its executor. It is indexed by value, so that no cut parts the labels of one. */
final class Page {
    private final ValueTable entries;
    private final int labels;

    /** Null if each value has one entry. */
    private final int @Nullable [] ends;

    Page(ValueTable entries, int labels) {
        this.entries = entries;
        this.labels = labels;
        this.ends = labels == 1 ? null : entries.endsOfValues();
    }

    /** The number of values. */
    int size() {
        return ends == null ? entries.size() : ends.length;
    }

    private int firstEntry(int value) {
        return ends == null || value == 0 ? value : ends[value - 1];
    }

    ValueTable slice(int from, int to) {
        return entries.slice(firstEntry(from), firstEntry(to));
    }

    /** Cuts a range into equal pieces for {@link ValueTable#summarize}. */
    ValueTable summarize(int from, int to, int pieces) {
        return entries.summarize(
                IntStream.rangeClosed(0, pieces)
                        .map(piece -> firstEntry(startOfPiece(from, to, piece, pieces)))
                        .toArray(),
                labels);
    }

    static int startOfPiece(int from, int to, int piece, int pieces) {
        return from + (int) ((long) (to - from) * piece / pieces);
    }
}

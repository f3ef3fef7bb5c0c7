package org.adit.server.mining;

import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/** The first few of many things in some order. Any thread may call. */
public final class Best<T> {
    private final int capacity;
    private final Comparator<T> order;
    private final PriorityQueue<T> worstFirst;
    private volatile @Nullable T last;

    public Best(int capacity, Comparator<T> order) {
        this.capacity = capacity;
        this.order = order;
        this.worstFirst = new PriorityQueue<>(order.reversed());
    }

    /** Returns whether it is among the first so far. */
    public boolean offer(T thing) {
        T bar = last;
        if (bar != null && order.compare(thing, bar) >= 0) {
            return false;
        }
        synchronized (this) {
            worstFirst.add(thing);
            if (worstFirst.size() > capacity) {
                worstFirst.remove();
            }
            last = worstFirst.size() == capacity ? worstFirst.peek() : null;
        }
        return true;
    }

    /** The one to beat, once there are enough. */
    public @Nullable T last() {
        return last;
    }

    public synchronized List<T> inOrder() {
        return worstFirst.stream().sorted(order).toList();
    }
}

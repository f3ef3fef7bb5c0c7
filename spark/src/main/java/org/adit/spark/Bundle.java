package org.adit.spark;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.adit.server.mining.patterns.baskets.Baskets;
import org.adit.server.mining.patterns.baskets.ItemOrder;
import org.adit.server.mining.patterns.baskets.Taxonomy;
import org.adit.server.runtime.MemoryBudget;
import org.agrona.collections.IntArrayList;
import org.jspecify.annotations.Nullable;

/** Baskets on their way between executors, with labels of their own. Those with the same key are one. */
final class Bundle implements Serializable {
    private final List<String> labels = new ArrayList<>();
    private final List<String> keys = new ArrayList<>();
    private final transient Map<String, Integer> numbers = new HashMap<>();
    private int[] entries = new int[16];
    private int size;

    /** A basket that is whole needs no key. */
    void start(@Nullable String key) {
        if (key != null) {
            keys.add(key);
        }
        append(-1);
    }

    void add(String label) {
        append(numbers.computeIfAbsent(label, absent -> {
            labels.add(label);
            return labels.size() - 1;
        }));
    }

    private void append(int entry) {
        if (size == entries.length) {
            entries = Arrays.copyOf(entries, Baskets.requireRoom(size + size / 2L));
        }
        entries[size++] = entry;
    }

    static Bundle of(Baskets baskets, int first, int step) {
        Bundle bundle = new Bundle();
        for (int basket = first; basket < baskets.size(); basket += step) {
            bundle.start(null);
            for (int at = baskets.starts()[basket]; at < baskets.starts()[basket + 1]; at++) {
                bundle.add(baskets.names().get(baskets.items()[at]));
            }
        }
        return bundle;
    }

    /** The baskets of all, with their ancestors. If names are given, they have just those items. */
    static Baskets open(Iterator<Parcel<Bundle>> parcels, @Nullable List<String> names, Taxonomy taxonomy) {
        List<String> labels = names == null ? new ArrayList<>() : names;
        Map<String, Integer> numbers = names == null ? Map.of() : ItemOrder.numbers(names);
        Map<String, Integer> basketOfKey = new HashMap<>();
        IntArrayList basketOfEntry = new IntArrayList();
        IntArrayList labelOfEntry = new IntArrayList();
        int baskets = 0;
        while (parcels.hasNext()) {
            Bundle bundle = parcels.next().get();
            int[] renumbered = names == null
                    ? IntStream.range(labels.size(), labels.size() + bundle.labels.size())
                            .toArray()
                    : bundle.labels.stream()
                            .mapToInt(label -> numbers.getOrDefault(label, -1))
                            .toArray();
            if (names == null) {
                labels.addAll(bundle.labels);
            }
            Iterator<String> keys = bundle.keys.iterator();
            for (int at = 0, basket = 0; at < bundle.size; at++) {
                if (bundle.entries[at] < 0) {
                    basket = keys.hasNext()
                            ? basketOfKey.computeIfAbsent(keys.next(), key -> basketOfKey.size())
                            : baskets;
                    baskets = Math.max(baskets, basket + 1);
                } else {
                    basketOfEntry.addInt(basket);
                    labelOfEntry.addInt(renumbered[bundle.entries[at]]);
                }
            }
        }
        int[] starts = new int[baskets + 1];
        basketOfEntry.forEachInt(basket -> starts[basket]++);
        Arrays.parallelPrefix(starts, Integer::sum);
        int[] entries = new int[Baskets.requireRoom(labelOfEntry.size())];
        for (int at = 0; at < entries.length; at++) {
            entries[--starts[basketOfEntry.getInt(at)]] = labelOfEntry.getInt(at);
        }
        return Baskets.of(labels, starts, entries, taxonomy, MemoryBudget.standard());
    }
}

package org.adit.server.mining.patterns.itemsets;

import java.util.Arrays;
import org.adit.server.mining.patterns.baskets.SetFilter;

/**
 * Lists the sets that a {@link Prefix} stands for: its items with each subset of its optional ones. Where it can, it
 * hands them over as a {@link SetFamily}. One thread uses an instance.
 */
final class PrefixExpander implements PrefixSink {
    /** For a caller that has none of its own. */
    final Subsets spare = new Subsets();

    private final SetVisitor visitor;
    private final SetFamily family = new SetFamily();
    private int[] loaded = new int[0];
    private int[] fixed = new int[0];
    private int[] optional = new int[0];
    private int[] set = new int[0];
    private int loadedCount;
    private int fixedCount;
    private int optionalCount;
    private int minLength;
    private int maxLength;
    private int count;

    PrefixExpander(SetVisitor visitor) {
        this.visitor = visitor;
    }

    @Override
    public void accept(Prefix prefix, int support) {
        accept(prefix, spare.ofNoItem(support));
    }

    @Override
    public void accept(Prefix prefix, Subsets subsets) {
        load(prefix);
        list(subsets, prefix.filter);
    }

    void load(Prefix prefix) {
        load(prefix.items, 0, prefix.length, prefix.optional, 0, prefix.optionals);
    }

    void load(int[] items, int from, int length, int[] optionalItems, int optionalFrom, int optionals) {
        if (set.length < length + optionals + Subsets.MAX_ITEMS) {
            set = new int[2 * (length + optionals + Subsets.MAX_ITEMS)];
            loaded = new int[set.length];
            fixed = new int[set.length];
            optional = new int[set.length];
        }
        loadedCount = length;
        optionalCount = optionals;
        System.arraycopy(items, from, loaded, 0, length);
        System.arraycopy(optionalItems, optionalFrom, optional, 0, optionals);
    }

    /** Lists the loaded prefix with each of the subsets. */
    void list(Subsets subsets, SetFilter filter) {
        if (loadedCount + optionalCount + subsets.width <= Long.SIZE
                && subsets.allFit(loadedCount, optionalCount, filter)) {
            family.load(loaded, loadedCount, optional, optionalCount, subsets);
            visitor.visit(family);
            return;
        }
        for (int at = 0; at < subsets.size; at++) {
            int length = subsets.copyItems(at, loaded, loadedCount);
            if (length <= filter.maxLength()) {
                listInOrder(length, filter.minLength(), filter.maxLength(), subsets.counts[at]);
            }
        }
    }

    /** Lists the loaded prefix's sets of one length in ascending order. Returns false if the visitor has stopped it. */
    boolean listInOrder(int length, int support) {
        return listInOrder(loadedCount, length, length, support);
    }

    private boolean listInOrder(int fixedItems, int shortest, int longest, int support) {
        fixedCount = fixedItems;
        minLength = shortest;
        maxLength = longest;
        count = support;
        System.arraycopy(loaded, 0, fixed, 0, fixedCount);
        Arrays.sort(fixed, 0, fixedCount);
        Arrays.sort(optional, 0, optionalCount);
        return list(0, 0, 0);
    }

    private boolean list(int firstOptional, int firstFixed, int filled) {
        int nextFixed = firstFixed;
        int length = filled;
        int withoutMore = length + fixedCount - nextFixed;
        for (int i = firstOptional;
                i < optionalCount && withoutMore < maxLength && withoutMore + optionalCount - i >= minLength;
                i++) {
            while (nextFixed < fixedCount && fixed[nextFixed] < optional[i]) {
                set[length++] = fixed[nextFixed++];
            }
            set[length] = optional[i];
            if (!list(i + 1, nextFixed, length + 1)) {
                return false;
            }
        }
        if (withoutMore < minLength) {
            return true;
        }
        while (nextFixed < fixedCount) {
            set[length++] = fixed[nextFixed++];
        }
        return visitor.visit(set, length, count);
    }
}

package org.adit.server.mining.patterns.itemsets;

/**
 * Lists the sets that a {@link Prefix} stands for: its items with each subset of its optional ones. Sets of one length
 * come in ascending order. One thread uses an instance.
 */
final class PrefixExpander {
    private final SetVisitor visitor;
    private int[] fixed = new int[0];
    private int[] optional = new int[0];
    private int[] set = new int[0];
    private int fixedCount;
    private int optionalCount;
    private int minLength;
    private int maxLength;
    private int count;
    private int unchanged;

    PrefixExpander(SetVisitor visitor) {
        this.visitor = visitor;
    }

    /** A sink that expands every prefix that it is given. */
    PrefixSink asSink() {
        return (prefix, support) -> {
            load(prefix, support);
            list(prefix.filter.minLength(), prefix.filter.maxLength());
        };
    }

    void load(Prefix prefix, int support) {
        load(prefix.items, 0, prefix.length, prefix.optional, 0, prefix.optionals, support);
    }

    void load(int[] items, int from, int length, int[] optionalItems, int optionalFrom, int optionals, int support) {
        if (set.length < length + optionals) {
            set = new int[2 * (length + optionals)];
            fixed = new int[set.length];
            optional = new int[set.length];
        }
        fixedCount = length;
        optionalCount = optionals;
        count = support;
        copySorted(items, from, length, fixed);
        copySorted(optionalItems, optionalFrom, optionals, optional);
    }

    private static void copySorted(int[] source, int from, int length, int[] target) {
        for (int i = 0; i < length; i++) {
            int at = i;
            for (; at > 0 && target[at - 1] > source[from + i]; at--) {
                target[at] = target[at - 1];
            }
            target[at] = source[from + i];
        }
    }

    /** Returns false if the visitor has stopped it. */
    boolean list(int shortest, int longest) {
        minLength = shortest;
        maxLength = longest;
        unchanged = 0;
        return list(0, 0, 0);
    }

    private boolean list(int firstOptional, int firstFixed, int filled) {
        int nextFixed = firstFixed;
        int length = filled;
        int withoutMore = length + fixedCount - nextFixed;
        for (int i = firstOptional;
                i < optionalCount && withoutMore < maxLength && withoutMore + optionalCount - i >= minLength;
                i++) {
            unchanged = Math.min(unchanged, length);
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
        int known = Math.min(unchanged, length);
        while (nextFixed < fixedCount) {
            set[length++] = fixed[nextFixed++];
        }
        unchanged = length;
        return visitor.visit(set, length, known, count);
    }
}

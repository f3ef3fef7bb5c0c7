package org.adit.server.mining.patterns.itemsets;

import org.adit.server.mining.Best;

/** Keeps the most frequent sets, and raises the threshold as it goes. */
final class TopSink implements PrefixSink {
    private final Best<Itemset> best;
    private final PrefixExpander expander;

    TopSink(Best<Itemset> best) {
        this.best = best;
        this.expander = new PrefixExpander((items, length, count) -> best.offer(new Itemset(items, length, count)));
    }

    @Override
    public void accept(Prefix prefix, int count) {
        expander.load(prefix);
        int longest = Math.min(prefix.filter.maxLength(), prefix.length + prefix.optionals);
        int length = Math.max(prefix.filter.minLength(), prefix.length);
        // Each set is worse than the one before, so the first that is refused ends what could be billions.
        while (length <= longest && expander.listInOrder(length, count)) {
            length++;
        }
    }

    @Override
    public int minCount() {
        Itemset last = best.last();
        return last == null ? 0 : last.count();
    }

    @Override
    public boolean wants(int count, int length) {
        Itemset last = best.last();
        return last == null || count > last.count() || (count == last.count() && length <= last.length());
    }
}

package org.adit.server.mining.patterns.itemsets;

/** Takes itemsets one at a time. */
@FunctionalInterface
public interface SetVisitor {
    /**
     * Takes the first items of an array that stays the caller's, ascending. Returns whether to go on with their group.
     *
     * @param unchanged so many first items are known to be as in the previous call
     */
    boolean visit(int[] items, int length, int unchanged, int count);
}

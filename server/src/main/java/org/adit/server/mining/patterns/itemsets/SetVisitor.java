package org.adit.server.mining.patterns.itemsets;

/** Takes itemsets one at a time. */
@FunctionalInterface
public interface SetVisitor {
    /**
     * Takes a set as the first {@code length} items of an array, ascending. The caller reuses the array. Returns
     * whether to go on with the sets of the same prefix.
     */
    boolean visit(int[] items, int length, int count);

    /** Takes many sets at once. */
    default void visit(SetFamily family) {
        family.list(this);
    }
}

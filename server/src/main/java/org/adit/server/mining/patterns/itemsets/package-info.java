/**
 * Frequent, closed and maximal itemsets. {@link org.adit.server.mining.patterns.itemsets.ItemsetMiner} searches for
 * them depth first, and {@link org.adit.server.mining.patterns.itemsets.LatticeRefresh} keeps stored ones up to date as
 * baskets change.
 *
 * <p>A set's <em>count</em> is the number of baskets that hold it. A <em>tid-list</em> lists those baskets, and a
 * <em>tid bitmap</em> has a bit for each.
 */
@NullMarked
package org.adit.server.mining.patterns.itemsets;

import org.jspecify.annotations.NullMarked;

/** Frequent, closed and maximal itemsets: the depth-first search, and the lattice that is kept for refreshing. */
@NullMarked
package org.adit.server.mining.patterns.itemsets;

import org.jspecify.annotations.NullMarked;

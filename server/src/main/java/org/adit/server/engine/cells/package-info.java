/**
 * Counts the cells of column combinations, for COMBI and for synopses. An axis divides a column's values into groups, a
 * grouping is a list of axes, and a cell is one group on each of them.
 */
@NullMarked
package org.adit.server.engine.cells;

import org.jspecify.annotations.NullMarked;

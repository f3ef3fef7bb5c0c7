/** Exact sums and moments of a column. */
@NullMarked
package org.adit.server.engine.totals;

import org.jspecify.annotations.NullMarked;

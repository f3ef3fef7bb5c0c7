/** Small summaries that estimate counts and sums without the table, and the measuring of their error. */
@NullMarked
package org.adit.server.mining.synopsis;

import org.jspecify.annotations.NullMarked;

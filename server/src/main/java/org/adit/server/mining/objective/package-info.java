/** What a search can explain. An objective names its lanes, and turns their sums into scores, tests and figures. */
@NullMarked
package org.adit.server.mining.objective;

import org.jspecify.annotations.NullMarked;

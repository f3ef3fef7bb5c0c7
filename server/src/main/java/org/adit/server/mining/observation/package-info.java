/** What counts as one observation: a row, a weight of rows, or a unit with several rows. */
@NullMarked
package org.adit.server.mining.observation;

import org.jspecify.annotations.NullMarked;

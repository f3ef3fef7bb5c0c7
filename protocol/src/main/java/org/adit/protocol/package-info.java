/** What every part of Adit shares: error codes, limits, values and the shape of a table. */
@NullMarked
package org.adit.protocol;

import org.jspecify.annotations.NullMarked;

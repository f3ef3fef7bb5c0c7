/** Compares two periods or two arms, and finds the groups that explain their difference. */
@NullMarked
package org.adit.server.mining.compare;

import org.jspecify.annotations.NullMarked;

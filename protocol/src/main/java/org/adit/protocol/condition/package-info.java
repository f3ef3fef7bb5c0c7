/** Conditions, the sets of rows that they name, and their text form. */
@NullMarked
package org.adit.protocol.condition;

import org.jspecify.annotations.NullMarked;

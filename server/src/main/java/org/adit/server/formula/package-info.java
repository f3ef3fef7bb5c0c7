/** Expressions over the columns of a row: their grammar, their types and their values. */
@NullMarked
package org.adit.server.formula;

import org.jspecify.annotations.NullMarked;

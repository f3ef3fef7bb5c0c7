/** Turns a cover into the set of its rows. */
@NullMarked
package org.adit.server.engine.select;

import org.jspecify.annotations.NullMarked;

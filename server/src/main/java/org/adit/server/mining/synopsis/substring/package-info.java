/** Pruned count suffix trees of one or two columns, after chapter 8 of Wang's thesis. */
@NullMarked
package org.adit.server.mining.synopsis.substring;

import org.jspecify.annotations.NullMarked;

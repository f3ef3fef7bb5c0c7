/**
 * The input of the pattern miners: baskets read from a table in any layout, with their taxonomy and constraints. Also
 * what the miners share: their context, and how their results are counted and listed.
 */
@NullMarked
package org.adit.server.mining.patterns.baskets;

import org.jspecify.annotations.NullMarked;

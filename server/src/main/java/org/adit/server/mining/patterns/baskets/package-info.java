/** Baskets of items as the miners take them: read from a table in any layout, with their taxonomy and constraints. */
@NullMarked
package org.adit.server.mining.patterns.baskets;

import org.jspecify.annotations.NullMarked;

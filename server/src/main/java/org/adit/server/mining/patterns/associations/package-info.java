/** Association rules among itemsets, and their measures. */
@NullMarked
package org.adit.server.mining.patterns.associations;

import org.jspecify.annotations.NullMarked;

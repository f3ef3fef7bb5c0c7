/** The miners. Those of baskets and sequences read whole columns, and the others see only {@code Primitives}. */
@NullMarked
package org.adit.server.mining;

import org.jspecify.annotations.NullMarked;

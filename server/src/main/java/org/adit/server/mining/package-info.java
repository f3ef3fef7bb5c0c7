/** The miners. They see data only through {@code Primitives}. */
@NullMarked
package org.adit.server.mining;

import org.jspecify.annotations.NullMarked;

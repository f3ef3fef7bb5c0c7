/** The cache that outlives a server, and the only code that knows Chronicle Map. */
@NullMarked
package org.adit.server.cache;

import org.jspecify.annotations.NullMarked;

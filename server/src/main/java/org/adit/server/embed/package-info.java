/** Adit inside another program. Public API. */
@NullMarked
package org.adit.server.embed;

import org.jspecify.annotations.NullMarked;

/** Seeded example tables with a known structure. */
@NullMarked
package org.adit.server.generate;

import org.jspecify.annotations.NullMarked;

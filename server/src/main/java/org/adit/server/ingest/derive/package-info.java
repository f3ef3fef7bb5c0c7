/** Columns that are computed from other columns. */
@NullMarked
package org.adit.server.ingest.derive;

import org.jspecify.annotations.NullMarked;

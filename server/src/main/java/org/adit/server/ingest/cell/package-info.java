/** What one cell says: numbers, dates and booleans in their many spellings. */
@NullMarked
package org.adit.server.ingest.cell;

import org.jspecify.annotations.NullMarked;

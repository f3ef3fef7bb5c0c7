/**
 * Finds where a table starts among titles and notes, and whether it has a header. Text files and worksheets share this.
 */
@NullMarked
package org.adit.server.ingest.layout;

import org.jspecify.annotations.NullMarked;

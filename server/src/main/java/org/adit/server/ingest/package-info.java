/** Reads files into columns: cells are parsed and spilled chunk by chunk, and then each column is typed and encoded. */
@NullMarked
package org.adit.server.ingest;

import org.jspecify.annotations.NullMarked;

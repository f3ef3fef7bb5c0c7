/**
 * Holds the cells of a load in a temporary file, between reading them and encoding them. Readers write rows, and the
 * later stages read columns. {@link org.adit.server.ingest.spill.Spill} describes the file.
 */
@NullMarked
package org.adit.server.ingest.spill;

import org.jspecify.annotations.NullMarked;

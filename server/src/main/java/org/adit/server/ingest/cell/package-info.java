/**
 * Parses one cell: numbers, dates, booleans and missing markers in their many notations. Knows nothing of files or
 * columns.
 */
@NullMarked
package org.adit.server.ingest.cell;

import org.jspecify.annotations.NullMarked;

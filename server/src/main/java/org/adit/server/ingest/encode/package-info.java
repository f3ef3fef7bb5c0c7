/**
 * The last stage of a load: writes spilled cells as the columns of a segment, each with its dictionary, codes, bins and
 * bitmaps. {@link org.adit.server.ingest.encode.ParsedTable} is the entry point.
 */
@NullMarked
package org.adit.server.ingest.encode;

import org.jspecify.annotations.NullMarked;

/**
 * Reads line-based text into a spill: CSV and its dialects, baskets and sequences. Also detects the character encoding,
 * and converts to UTF-8, for every format of text.
 */
@NullMarked
package org.adit.server.ingest.text;

import org.jspecify.annotations.NullMarked;

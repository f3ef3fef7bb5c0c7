/** Builds a column's dictionary off the heap: sorts its values, and gives each distinct one its rank as a code. */
@NullMarked
package org.adit.server.ingest.dictionary;

import org.jspecify.annotations.NullMarked;

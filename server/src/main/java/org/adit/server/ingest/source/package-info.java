/** Tells what kind of source a table comes from, and reads those that are not delimited text. */
@NullMarked
package org.adit.server.ingest.source;

import org.jspecify.annotations.NullMarked;

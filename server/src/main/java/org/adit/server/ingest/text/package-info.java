/** Text that is read line by line: delimited tables, baskets and sequences. */
@NullMarked
package org.adit.server.ingest.text;

import org.jspecify.annotations.NullMarked;

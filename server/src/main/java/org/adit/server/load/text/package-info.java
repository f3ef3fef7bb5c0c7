/** Delimited text: its encoding, its separator and its records, parsed on all threads. */
@NullMarked
package org.adit.server.load.text;

import org.jspecify.annotations.NullMarked;

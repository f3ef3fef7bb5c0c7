/** Sequential patterns with the gaps and the window of GSP. */
@NullMarked
package org.adit.server.mining.patterns.sequences;

import org.jspecify.annotations.NullMarked;

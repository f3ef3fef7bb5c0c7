/** Reading the values of rows, for the few callers that need more than counts. */
@NullMarked
package org.adit.server.engine.rows;

import org.jspecify.annotations.NullMarked;

/** The verbs for Java programs, the same over a connection and on an embedded engine. */
@NullMarked
package org.adit.protocol.api;

import org.jspecify.annotations.NullMarked;

/** The text protocol, as docs/reference/protocol.md defines it. Not part of the public API. */
@NullMarked
package org.adit.protocol.wire;

import org.jspecify.annotations.NullMarked;

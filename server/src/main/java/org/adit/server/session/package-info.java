/** Runs the statements of the text protocol, with no knowledge of sockets. */
@NullMarked
package org.adit.server.session;

import org.jspecify.annotations.NullMarked;

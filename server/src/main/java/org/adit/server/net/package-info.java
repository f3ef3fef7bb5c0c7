/** The text protocol on Netty: a front end that runs each connection's statements in a session. */
@NullMarked
package org.adit.server.net;

import org.jspecify.annotations.NullMarked;

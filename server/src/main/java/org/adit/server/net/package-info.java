/** The text protocol on Netty: a door onto sessions. */
@NullMarked
package org.adit.server.net;

import org.jspecify.annotations.NullMarked;

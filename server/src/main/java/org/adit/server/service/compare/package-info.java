/** The verb {@code compare}, and the sides that {@code explain} and {@code apply} take from it. */
@NullMarked
package org.adit.server.service.compare;

import org.jspecify.annotations.NullMarked;

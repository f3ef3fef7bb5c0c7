/** A connection to an Adit server. Start at {@link org.adit.client.AditClient}. */
@NullMarked
package org.adit.client;

import org.jspecify.annotations.NullMarked;

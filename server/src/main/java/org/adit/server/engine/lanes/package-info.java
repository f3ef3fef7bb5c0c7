/** Gives each row its amount in each lane. */
@NullMarked
package org.adit.server.engine.lanes;

import org.jspecify.annotations.NullMarked;

/** The measures by which rules are ranked. A new one is a class here and an entry in {@code Qualities}. */
@NullMarked
package org.adit.server.mining.objective.quality;

import org.jspecify.annotations.NullMarked;

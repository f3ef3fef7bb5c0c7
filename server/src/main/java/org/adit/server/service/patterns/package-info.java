/** The verbs itemsets, associations, refresh and sequences. */
@NullMarked
package org.adit.server.service.patterns;

import org.jspecify.annotations.NullMarked;

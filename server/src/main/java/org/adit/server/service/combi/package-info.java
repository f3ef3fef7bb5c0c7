/** The verbs combi and dependencies. */
@NullMarked
package org.adit.server.service.combi;

import org.jspecify.annotations.NullMarked;

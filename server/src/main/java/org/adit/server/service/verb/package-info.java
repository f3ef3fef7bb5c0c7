/** What a verb is, and what it is given to run with. */
@NullMarked
package org.adit.server.service.verb;

import org.jspecify.annotations.NullMarked;

/** Opens the table that a verb reads, and stores the small tables that verbs keep. */
@NullMarked
package org.adit.server.service.source;

import org.jspecify.annotations.NullMarked;

/** Changes a stored table: appends rows, deletes rows and merges segments. Each change publishes a new version. */
@NullMarked
package org.adit.server.ingest.edit;

import org.jspecify.annotations.NullMarked;

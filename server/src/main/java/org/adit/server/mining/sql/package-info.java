/** Conditions and values as SQL, for each database. */
@NullMarked
package org.adit.server.mining.sql;

import org.jspecify.annotations.NullMarked;

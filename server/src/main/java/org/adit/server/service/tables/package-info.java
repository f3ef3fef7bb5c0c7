/** The verbs that load, change, describe and export tables. */
@NullMarked
package org.adit.server.service.tables;

import org.jspecify.annotations.NullMarked;

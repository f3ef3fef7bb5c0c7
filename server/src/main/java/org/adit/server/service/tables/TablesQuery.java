package org.adit.server.service.tables;

import org.adit.server.service.query.Query;

/** The arguments and options of {@code tables}. */
record TablesQuery() implements Query {}

package org.adit.server.service.tables;

import org.adit.server.service.query.Option;
import org.adit.server.service.query.Positional;
import org.adit.server.service.query.Query;

/** The arguments and options of {@code delete}. */
record DeleteQuery(
        @Positional(label = "NAME", help = "A stored table.")
        String name,

        @Option(flag = "--where", label = "COND", required = true, order = 1, help = "The rows to remove.")
        String where)
        implements Query {}

package org.adit.server.service.tables;

import org.adit.server.service.query.Positional;
import org.adit.server.service.query.Query;
import org.adit.server.service.source.VersionOption;

/** The arguments and options of {@code drop}. */
record DropQuery(
        @Positional(label = "NAME", help = "A stored table.")
        String name,

        VersionOption version) implements Query {}

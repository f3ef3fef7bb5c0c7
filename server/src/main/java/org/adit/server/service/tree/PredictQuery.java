package org.adit.server.service.tree;

import org.adit.server.service.query.Positional;
import org.adit.server.service.query.Query;
import org.adit.server.service.source.Source;

/** The arguments and options of {@code predict}. */
record PredictQuery(
        @Positional(label = "MODEL", help = "A tree that was stored with tree --as.")
        String name,

        Source source) implements Query {}

package org.adit.server.service.tree;

import org.adit.server.service.query.Positional;
import org.adit.server.service.query.Query;

/** The arguments and options of {@code model}. */
record ModelQuery(
        @Positional(label = "MODEL", help = "A tree that was stored with tree --as.")
        String name,

        TreeExports exports) implements Query {}

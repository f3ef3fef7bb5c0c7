package org.adit.server.service.tree;

import org.adit.server.service.query.Option;
import org.adit.server.service.query.Positional;
import org.adit.server.service.query.Query;
import org.adit.server.service.source.Source;
import org.jspecify.annotations.Nullable;

/** The arguments and options of {@code predict}. */
record PredictQuery(
        @Positional(label = "MODEL", help = "A tree that was stored with tree --as.")
        String name,

        Source source,

        @Option(
                flag = "--class",
                label = "VALUE",
                order = 1,
                help =
                        "Give the probability of this class, such as that of buying. Default: that of the predicted one.")
        @Nullable
        String wantedClass)
        implements Query {}

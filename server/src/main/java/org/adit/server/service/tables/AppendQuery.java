package org.adit.server.service.tables;

import java.util.List;
import org.adit.server.service.query.Option;
import org.adit.server.service.query.Positional;
import org.adit.server.service.query.Query;
import org.adit.server.service.source.FileOptions;
import org.adit.server.service.source.LayoutOption;
import org.adit.server.service.source.Subset;
import org.adit.server.service.source.VersionOption;

/** The arguments and options of {@code append}. */
record AppendQuery(
        @Positional(
                label = "FILE",
                scattered = true,
                help = "Anything that load reads, with the table's columns in any order.")
        List<String> files,

        @Option(flag = "--to", label = "NAME", required = true, order = 1, help = "The stored table.")
        String name,

        VersionOption version,
        LayoutOption layout,
        Subset subset,
        FileOptions fileOptions)
        implements Query {}

package org.adit.server.service.tables;

import java.util.List;
import org.adit.server.service.query.Option;
import org.adit.server.service.query.Positional;
import org.adit.server.service.query.Query;
import org.adit.server.service.source.FileOptions;
import org.adit.server.service.source.LayoutOption;
import org.adit.server.service.source.Subset;
import org.adit.server.service.source.VersionOption;
import org.jspecify.annotations.Nullable;

/** The arguments and options of {@code load}. */
record LoadQuery(
        @Positional(
                label = "FILE",
                scattered = true,
                help =
                        "Files or a folder in CSV, xlsx, Parquet, Arrow, ARFF, JSON Lines, FIMI, SPMF or cSPADE, packed or not; - for standard input; or a database.")
        List<String> files,

        @Option(
                flag = "--as",
                label = "NAME",
                order = 1,
                help = "The table's name. A table of that name is replaced. Default: the file's name, if that is free.")
        @Nullable
        String name,

        VersionOption version,
        LayoutOption layout,
        Subset subset,
        FileOptions fileOptions)
        implements Query {}

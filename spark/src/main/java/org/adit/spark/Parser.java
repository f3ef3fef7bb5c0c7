package org.adit.spark;

import java.util.Optional;
import org.adit.server.ingest.IngestContext;
import org.adit.server.ingest.encode.ParsedTable;

/** Reads the cells of one partition of a source. It is made and used within one task. */
interface Parser {
    /** Nothing if the partition has no rows. */
    Optional<ParsedTable> parse(IngestContext ingest);
}

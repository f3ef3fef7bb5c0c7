package org.adit.server.ingest;

import java.nio.file.Path;
import org.adit.protocol.Reporter;
import org.adit.server.runtime.MemoryBudget;
import org.adit.server.runtime.Workers;
import org.adit.server.storage.Disk;
import org.adit.server.storage.Scratch;

/**
 * The disk, threads and memory that a load may use, and where its progress and warnings go.
 *
 * @param temporaryFolder takes the parsed cells, and working memory past the budget
 */
public record IngestContext(Disk disk, Path temporaryFolder, Workers workers, MemoryBudget budget, Reporter reporter) {
    /** One thread's share of the budget. */
    public Scratch scratch() {
        return new Scratch(disk, temporaryFolder, budget.bytes() / workers.threads());
    }
}

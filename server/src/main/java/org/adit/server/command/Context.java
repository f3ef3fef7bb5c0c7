package org.adit.server.command;

import java.io.InputStream;
import java.nio.file.Path;
import org.adit.server.engine.Engine;
import org.adit.server.load.Facilities;
import org.adit.server.runtime.MemoryBudget;
import org.adit.server.runtime.Reporter;
import org.adit.server.runtime.Workers;
import org.adit.server.storage.DataFolder;
import org.adit.server.storage.Disk;
import org.adit.server.storage.Table;

/**
 * What a door gives a verb to run with.
 *
 * @param temporaryFolder holds a file while it is mined directly, under no name
 */
public record Context(
        Disk disk,
        Path dataFolder,
        Path temporaryFolder,
        InputStream standardInput,
        Workers workers,
        MemoryBudget budget,
        Reporter reporter) {

    DataFolder data() {
        return new DataFolder(disk, dataFolder);
    }

    Facilities facilities(Path folder) {
        return new Facilities(disk, folder, workers, budget, reporter);
    }

    Engine engine(Table table) {
        return new Engine(table, workers, budget);
    }
}

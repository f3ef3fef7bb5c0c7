package org.adit.server.cli;

import java.nio.file.Path;
import org.adit.server.storage.DataFolder;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that everything on the command line has. */
final class CommonOptions {
    @Option(
            names = "--data",
            paramLabel = "DIR",
            order = 81,
            description = "Where stored tables live. Default: $ADIT_DATA, or ~/.adit.")
    private @Nullable Path data;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            order = 99,
            description = "Show this help.")
    private boolean help;

    boolean wantsHelp() {
        return help;
    }

    boolean namesDataFolder() {
        return data != null;
    }

    Path dataFolder(Console console) {
        return data != null ? data : DataFolder.usualRoot(console.environment());
    }
}

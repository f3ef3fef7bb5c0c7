package org.adit.server.testing;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;
import org.adit.server.storage.Disk;

/** Places in and around the checkout. Tests run in a module's folder. */
public final class Project {
    public static final Path ROOT = Path.of("").toAbsolutePath().getParent();
    public static final Path EXAMPLE = ROOT.resolve("examples/insurance.csv");

    private Project() {}

    /** A public data set from beside the checkout. Skips the test where that is absent. */
    public static Path publicTable(String name) {
        return publicFile("tables/" + name);
    }

    public static Path publicFile(String name) {
        Path file = ROOT.resolveSibling("shared/data").resolve(name);
        assumeTrue(Files.exists(file), name + " is not here");
        return file;
    }

    /** Removes a folder of a property test, which has no {@code TempDir}. */
    public static void delete(Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            files.sorted(Comparator.reverseOrder()).forEach(Disk.LOCAL::delete);
        }
    }
}

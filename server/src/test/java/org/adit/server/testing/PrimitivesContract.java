package org.adit.server.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.adit.protocol.api.Adit;
import org.adit.protocol.api.Snapshot;
import org.adit.protocol.primitives.Primitives;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/**
 * What every implementation of {@link Primitives} must answer, on a table of several parts with every type of column.
 * The expected answers come from a loop over the rows. The embedded engine, the client and Spark each extend this.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
public abstract class PrimitivesContract {
    private Primitives table;
    private final List<AutoCloseable> opened = new ArrayList<>();

    /** Loads the first file and appends the others, which leaves a segment for each. */
    protected static Snapshot store(Adit adit, List<Path> parts) {
        adit.load(parts.getFirst(), "t");
        parts.stream().skip(1).forEach(part -> adit.append(part, "t"));
        return adit.open("t");
    }

    /** Opens the CSV files as one table. */
    protected abstract Primitives open(List<Path> parts, Path folder) throws IOException;

    protected final <T extends AutoCloseable> T closing(T resource) {
        opened.addFirst(resource);
        return resource;
    }

    @BeforeAll
    final void load(@TempDir Path folder) throws IOException {
        table = open(
                List.of(
                        Files.writeString(folder.resolve("first.csv"), ContractTable.MODEL.toCsv(0, 2100)),
                        Files.writeString(
                                folder.resolve("second.csv"), ContractTable.MODEL.toCsv(2100, ContractTable.ROWS))),
                folder);
    }

    @AfterAll
    final void close() throws Exception {
        for (AutoCloseable resource : opened) {
            resource.close();
        }
    }

    @Nested
    final class Conditions extends ConditionContract {
        Conditions() {
            super(table);
        }
    }

    @Nested
    final class Covers extends CoverContract {
        Covers() {
            super(table);
        }
    }

    @Nested
    final class Cells extends CellContract {
        Cells() {
            super(table);
        }
    }

    @Nested
    final class Leaves extends LeafContract {
        Leaves() {
            super(table);
        }
    }
}

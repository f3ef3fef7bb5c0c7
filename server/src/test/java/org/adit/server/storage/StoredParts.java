package org.adit.server.storage;

import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.adit.protocol.condition.Cover;
import org.adit.server.engine.Engine;
import org.adit.server.mining.ColumnProfile;
import org.adit.server.runtime.MemoryBudget;
import org.adit.server.runtime.Workers;

/** Reads stored parts that have the right checksums and any content. */
public final class StoredParts {
    private static final Path SAMPLE = Path.of("src/test/resources/format-1/tables/sample");

    private StoredParts() {}

    public static void decodeColumnIndex(byte[] payload) {
        ColumnIndex.decode(new Payload.Input(MemorySegment.ofArray(payload), "input"), 300)
                .distinct();
    }

    /** Opens and counts the segments of the sample table under another manifest. */
    public static void openWithManifest(byte[] payload, Path folder) throws IOException {
        Path table = folder.resolve("tables/sample");
        if (!Files.exists(table)) {
            for (Path file : Disk.LOCAL.list(SAMPLE)) {
                Files.copy(file, Files.createDirectories(table).resolve(file.getFileName()));
            }
        }
        Files.delete(table.resolve(Manifest.FILE_NAME));
        try (Disk.Handle file = Disk.LOCAL.create(table.resolve(Manifest.FILE_NAME))) {
            Frame.write(file, 0, Frame.Kind.MANIFEST, MemorySegment.ofArray(payload));
        }
        try (Table opened = new DataFolder(Disk.LOCAL, folder).open(new TableName("sample"));
                Workers workers = new Workers(1)) {
            IntStream.range(0, opened.info().columns().size()).forEach(opened::verify);
            ColumnProfile.of(
                    new Engine(opened, workers, new MemoryBudget(64 << 20)),
                    Cover.sample(0.5, 1),
                    opened.info().columnNames());
        }
    }
}

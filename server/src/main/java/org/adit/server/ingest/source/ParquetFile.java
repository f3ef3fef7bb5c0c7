package org.adit.server.ingest.source;

import dev.hardwood.HardwoodContext;
import dev.hardwood.InputFile;
import dev.hardwood.internal.reader.ParquetMetadataReader;
import dev.hardwood.metadata.FileMetaData;
import dev.hardwood.reader.ParquetFileReader;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.util.function.Consumer;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.server.runtime.Cancellation;
import org.adit.server.runtime.Workers;

/** Opens mapped bytes with the Parquet library, and turns its failures into errors for the user. */
final class ParquetFile {
    /** The library reports its choice of instructions on standard error. The field keeps the setting alive. */
    private static final Logger LIBRARY_LOG = Logger.getLogger("dev.hardwood");

    private ParquetFile() {}

    /** The library's own threads fetch all bytes here, so this is where they can be stopped. */
    private record Mapped(String name, MemorySegment bytes, Cancellation cancellation) implements InputFile {
        @Override
        public void open() {}

        @Override
        public ByteBuffer readRange(long offset, int length) {
            cancellation.check();
            if (length == 0 && offset > 0) {
                // The library would ask for the rest of such a page for ever.
                throw new IllegalStateException("a page runs past the end of its column");
            }
            return bytes.asSlice(offset, length).asByteBuffer();
        }

        @Override
        public long length() {
            return bytes.byteSize();
        }

        @Override
        public void close() {}
    }

    /** Work on a file that may turn out to be damaged. */
    interface Step<T> {
        T run() throws IOException;
    }

    static FileMetaData metadata(String name, MemorySegment bytes, Workers workers) {
        return attempt(
                name,
                workers,
                () -> ParquetMetadataReader.readMetadata(new Mapped(name, bytes, workers.cancellation())));
    }

    /** Opens the file with the library's readers, which have threads of their own. */
    static void read(String name, MemorySegment bytes, Workers workers, Consumer<ParquetFileReader> work) {
        attempt(name, workers, () -> {
            try (HardwoodContext threads = HardwoodContext.create(workers.threads());
                    ParquetFileReader parquet =
                            ParquetFileReader.open(new Mapped(name, bytes, workers.cancellation()), threads)) {
                work.accept(parquet);
                return parquet;
            }
        });
    }

    static <T> T attempt(String name, Workers workers, Step<T> step) {
        LIBRARY_LOG.setLevel(Level.OFF);
        try {
            return step.run();
        } catch (AditException e) {
            throw e;
        } catch (IOException | RuntimeException | LinkageError e) {
            workers.cancellation().check();
            throw new AditException(
                    ErrorCode.BAD_INPUT,
                    name + " cannot be read as Parquet (" + e.getMessage()
                            + "); copy it again, or write it again with another tool",
                    e);
        }
    }
}

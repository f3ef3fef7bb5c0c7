package org.adit.server.embed;

import java.nio.file.Path;
import java.util.List;
import org.adit.protocol.primitives.Primitives;
import org.adit.server.testing.PrimitivesContract;

class EmbeddedPrimitivesTest extends PrimitivesContract {
    @Override
    protected Primitives open(List<Path> parts, Path folder) {
        return closing(store(closing(EmbeddedAdit.open(folder.resolve("data"))), parts));
    }
}

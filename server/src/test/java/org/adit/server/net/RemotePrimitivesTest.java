package org.adit.server.net;

import java.nio.file.Path;
import java.util.List;
import org.adit.protocol.primitives.Primitives;
import org.adit.server.testing.PrimitivesContract;
import org.adit.server.testing.TestServer;

class RemotePrimitivesTest extends PrimitivesContract {
    @Override
    protected Primitives open(List<Path> parts, Path folder) {
        TestServer server = closing(new TestServer(folder).start());
        return closing(store(closing(server.client()), parts));
    }
}

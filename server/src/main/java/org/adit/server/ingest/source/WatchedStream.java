package org.adit.server.ingest.source;

import java.io.IOException;
import java.io.InputStream;
import java.util.function.Function;
import java.util.function.IntConsumer;
import org.adit.protocol.AditException;

/**
 * Tells a listener how many bytes are read, and turns I/O failures into errors for the user. Closing it leaves the
 * source open.
 */
final class WatchedStream extends InputStream {
    private final InputStream source;
    private final IntConsumer listener;
    private final Function<IOException, AditException> explanation;

    /** The listener hears of the end as -1. */
    WatchedStream(InputStream source, IntConsumer listener, Function<IOException, AditException> explanation) {
        this.source = source;
        this.listener = listener;
        this.explanation = explanation;
    }

    @Override
    public int read() {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] target, int offset, int length) {
        try {
            int count = source.read(target, offset, length);
            listener.accept(count);
            return count;
        } catch (IOException e) {
            throw explanation.apply(e);
        }
    }
}

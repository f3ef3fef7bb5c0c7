package org.adit.server.ingest.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;

/** Encodes the characters of a reader as a stream of UTF-8, without a byte-order mark. */
final class Transcoder extends InputStream {
    private static final int BYTE_ORDER_MARK = 0xfeff;

    private final Reader source;
    private final char[] characters = new char[(1 << 14) + 1];
    private ByteBuffer pending = ByteBuffer.allocate(0);
    private boolean started;

    Transcoder(Reader source) {
        this.source = source;
    }

    @Override
    public int read() throws IOException {
        return refill() ? pending.get() & 0xff : -1;
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
        if (!refill()) {
            return -1;
        }
        int count = Math.min(length, pending.remaining());
        pending.get(target, offset, count);
        return count;
    }

    private boolean refill() throws IOException {
        while (!pending.hasRemaining()) {
            int count = source.read(characters, 0, characters.length - 1);
            if (count < 0) {
                return false;
            }
            if (Character.isHighSurrogate(characters[count - 1])) {
                count += Math.max(0, source.read(characters, count, 1));
            }
            int skipped = !started && characters[0] == BYTE_ORDER_MARK ? 1 : 0;
            started = true;
            pending = ByteBuffer.wrap(new String(characters, skipped, count - skipped).getBytes(UTF_8));
        }
        return true;
    }
}

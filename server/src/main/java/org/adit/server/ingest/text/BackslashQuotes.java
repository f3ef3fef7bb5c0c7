package org.adit.server.ingest.text;

import java.io.IOException;
import java.io.InputStream;

/** Rewrites quoted cells from backslash escapes to the doubled quotes of RFC 4180. */
final class BackslashQuotes extends InputStream {
    private final InputStream source;
    private final byte[] buffer = new byte[1 << 16];
    private int position;
    private int limit;
    private boolean quoted;
    private int pending = -1;

    BackslashQuotes(InputStream source) {
        this.source = source;
    }

    @Override
    public int read() throws IOException {
        if (pending >= 0) {
            int next = pending;
            pending = -1;
            return next;
        }
        int next = take();
        quoted ^= next == '"';
        if (next != '\\' || !quoted) {
            return next;
        }
        int escaped = take();
        pending = escaped == '\\' ? -1 : escaped;
        return escaped == '"' ? '"' : '\\';
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
        int count = 0;
        for (int next; count < length && (next = read()) >= 0; count++) {
            target[offset + count] = (byte) next;
        }
        return count == 0 && length > 0 ? -1 : count;
    }

    private int take() throws IOException {
        if (position == limit) {
            position = 0;
            limit = source.readNBytes(buffer, 0, buffer.length);
        }
        return position < limit ? buffer[position++] & 0xff : -1;
    }
}

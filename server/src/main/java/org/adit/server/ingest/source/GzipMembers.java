package org.adit.server.ingest.source;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.ZipException;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.apache.commons.io.input.CloseShieldInputStream;
import org.jspecify.annotations.Nullable;

/**
 * All members of a gzip file, one after the other. The JDK's own reader stops without a word at a member that is cut
 * short, and newer ones even between whole members. Only zeros may follow the last, as tapes and some archivers pad with them.
 */
final class GzipMembers extends InputStream {
    private final InputStream source;
    private @Nullable InputStream member;

    /** The source must support marks, so that the library can give back what it has read past a member. */
    GzipMembers(BufferedInputStream source) throws IOException {
        this.source = source;
        member = nextMember();
    }

    private @Nullable InputStream nextMember() throws IOException {
        source.mark(1);
        int next = source.read();
        if (next > 0) {
            source.reset();
            return new GzipCompressorInputStream(CloseShieldInputStream.wrap(source));
        }
        while (next == 0) {
            next = source.read();
        }
        if (next > 0) {
            throw new ZipException("there is more after its padding");
        }
        return null;
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
        while (member != null) {
            int count = member.read(target, offset, length);
            if (count >= 0) {
                return count;
            }
            member.close();
            member = nextMember();
        }
        return -1;
    }

    @Override
    public void close() throws IOException {
        if (member != null) {
            member.close();
        }
    }
}

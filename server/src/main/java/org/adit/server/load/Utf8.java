package org.adit.server.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** Brings any input to checked UTF-8. */
final class Utf8 {
    private static final int BYTE_ORDER_MARK = 0xfeff;

    private Utf8() {}

    /** The input as UTF-8 without a byte-order mark. A mark names the encoding unless the user has. */
    static InputStream open(InputStream raw, @Nullable Charset encoding) throws IOException {
        PushbackInputStream input = new PushbackInputStream(raw, 3);
        byte[] head = input.readNBytes(3);
        String mark = HexFormat.of().formatHex(head);
        if (mark.equals("efbbbf")) {
            return input;
        }
        input.unread(head);
        boolean utf16 = mark.startsWith("fffe") || mark.startsWith("feff");
        Charset actual = encoding != null ? encoding : utf16 ? StandardCharsets.UTF_16 : UTF_8;
        return actual.equals(UTF_8) ? input : new Transcoder(new InputStreamReader(input, actual.newDecoder()));
    }

    /** The position of the first zero byte or malformed sequence, or {@code end}. */
    static int findInvalid(byte[] bytes, int from, int end) {
        for (int at = Bytes.findUnusual(bytes, from, end); at < end; ) {
            int length = sequenceLength(bytes, at, end);
            if (length == 0) {
                return at;
            }
            at = Bytes.findUnusual(bytes, at + length, end);
        }
        return end;
    }

    /** Table 3-7 of the Unicode standard; 0 for what is not in it. */
    private static int sequenceLength(byte[] bytes, int at, int end) {
        int lead = bytes[at] & 0xff;
        int length = lead < 0xc2 || lead > 0xf4 ? 0 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
        int low = lead == 0xe0 ? 0xa0 : lead == 0xf0 ? 0x90 : 0x80;
        int high = lead == 0xed ? 0x9f : lead == 0xf4 ? 0x8f : 0xbf;
        for (int i = 1; i < length; i++) {
            int next = at + i < end ? bytes[at + i] & 0xff : 0;
            if (next < (i == 1 ? low : 0x80) || next > (i == 1 ? high : 0xbf)) {
                return 0;
            }
        }
        return length;
    }

    private static final class Transcoder extends InputStream {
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
}

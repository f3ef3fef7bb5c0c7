package org.adit.server.ingest.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.Optional;

/** Detects character encodings from the first bytes of a file. */
public final class Encodings {
    static final int SAMPLE_BYTES = 4096;

    private Encodings() {}

    /** UTF-16 or UTF-32, by a byte-order mark. */
    static Optional<Charset> byMark(byte[] head) {
        String mark = HexFormat.of().formatHex(head, 0, Math.min(4, head.length));
        if (mark.equals("fffe0000") || mark.equals("0000feff")) {
            return Optional.of(Charset.forName("UTF-32"));
        }
        return mark.startsWith("fffe") || mark.startsWith("feff")
                ? Optional.of(StandardCharsets.UTF_16)
                : Optional.empty();
    }

    /** UTF-16 has a zero beside each separator and digit, and always on the same side. */
    static Charset byZeros(byte[] head) {
        int[] zeros = new int[2];
        for (int at = 0; at < head.length; at++) {
            zeros[at % 2] += head[at] == 0 ? 1 : 0;
        }
        int side = zeros[1] > zeros[0] ? 1 : 0;
        Charset wide = side == 1 ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_16BE;
        return zeros[side] * 8 > head.length
                        && zeros[1 - side] * 10 < zeros[side]
                        && !isBinary(new String(head, wide).getBytes(UTF_8))
                ? wide
                : UTF_8;
    }

    /** Whether the bytes are mostly zeros, or one in 20 is a control character that text has no use for. */
    static boolean isBinary(byte[] head) {
        int zeros = 0;
        int controls = 0;
        for (byte b : head) {
            zeros += b == 0 ? 1 : 0;
            controls += (b > 0 && b < '\t') || (b > '\r' && b < ' ' && b != 0x1b) ? 1 : 0;
        }
        return zeros * 10 > head.length * 9 || (controls > 1 && controls * 20 > head.length);
    }

    /** The length of a character beyond ASCII by table 3-7 of the Unicode standard; 0 for what is not in it. */
    public static int utf8Length(byte[] bytes, int at, int end) {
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
}

package org.adit.server.ingest.cell;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Which cells stand for no value. */
public final class MissingMarkers {
    public static final String USUAL = "?";

    private static final List<byte[]> DEFAULT_IN_NUMBERS =
            encode(List.of("na", "n/a", "null", "nan", "nat", "#n/a", "<na>", "\\n"));

    private final List<byte[]> everywhere;
    private final List<byte[]> inNumbers;
    private final boolean[] startsMarker = new boolean[1 << Byte.SIZE];

    /** The user's markers replace all the usual ones. An empty cell is always missing. */
    public MissingMarkers(@Nullable List<String> chosen) {
        everywhere = encode(chosen == null ? List.of(USUAL) : chosen);
        inNumbers = chosen == null ? DEFAULT_IN_NUMBERS : List.of();
        everywhere.stream()
                .filter(marker -> marker.length > 0)
                .forEach(marker -> startsMarker[marker[0] & 0xff] = true);
    }

    private static List<byte[]> encode(List<String> markers) {
        return markers.stream().map(marker -> marker.strip().getBytes(UTF_8)).toList();
    }

    public boolean isMissing(byte[] text, int from, int to) {
        if (from == to || !startsMarker[text[from] & 0xff]) {
            return from == to;
        }
        for (byte[] marker : everywhere) {
            if (Arrays.equals(text, from, to, marker, 0, marker.length)) {
                return true;
            }
        }
        return false;
    }

    /**
     * Whether the cell is a word such as NA, in any letter case. It is missing among numbers, dates and booleans, but
     * an ordinary value in text.
     */
    public boolean isMissingAmongNumbers(byte[] text, int from, int to) {
        for (byte[] marker : inNumbers) {
            int same = 0;
            while (marker.length == to - from
                    && same < marker.length
                    && Character.toLowerCase(text[from + same]) == marker[same]) {
                same++;
            }
            if (same == marker.length) {
                return true;
            }
        }
        return false;
    }
}

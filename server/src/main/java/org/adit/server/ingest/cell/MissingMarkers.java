package org.adit.server.ingest.cell;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.adit.protocol.Value;

/** Which cells stand for no value. */
public final class MissingMarkers {
    public static final String USUAL = "?";

    private static final List<byte[]> DEFAULT_IN_NUMBERS =
            encode(List.of("na", "n/a", "null", "nan", "nat", "#n/a", "<na>", "\\n", "..", "...", ":"));

    private final List<String> named;
    private final List<byte[]> everywhere;
    private final List<byte[]> inNumbers;
    private final boolean[] startsMarker = new boolean[1 << Byte.SIZE];

    /** An empty cell is always missing, and so are the named ones. */
    public MissingMarkers(List<String> named, boolean withDefaults) {
        this.named = named;
        everywhere = encode(
                withDefaults ? Stream.concat(Stream.of(USUAL), named.stream()).toList() : named);
        inNumbers = withDefaults ? DEFAULT_IN_NUMBERS : List.of();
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

    /** The markers that the user named. */
    public List<String> named() {
        return named;
    }

    /** The named markers that are numbers, which match a number in any spelling. The column's decimal mark is tried first. */
    public Set<Value> numbers(DecimalMark mark) {
        Set<Value> numbers = new HashSet<>();
        for (String marker : named) {
            Stream.of(mark, mark.other())
                    .flatMap(tried -> numberOf(marker.strip(), tried).stream())
                    .findFirst()
                    .ifPresent(numbers::add);
        }
        return numbers;
    }

    private static Optional<Value> numberOf(String marker, DecimalMark mark) {
        NumberCellParser parser = new NumberCellParser(mark, false);
        return switch (marker.isEmpty() ? CellParser.Kind.WORD : parser.parse(marker)) {
            case WHOLE -> Optional.of(Value.of(parser.whole()));
            case FRACTION -> Optional.of(Value.of(parser.fraction()));
            case CODE, WORD -> Optional.empty();
        };
    }
}

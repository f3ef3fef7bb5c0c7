package org.adit.server.load;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Tells the separator from the first lines of a file. */
final class Separators {
    private static final byte[] CANDIDATES = {',', ';', '\t', '|'};
    private static final int SAMPLED_LINES = 50;

    private Separators() {}

    /** The candidate that occurs equally often in the most lines; the header's most frequent one on a tie. */
    static byte detect(byte[] bytes, int end) {
        byte best = CANDIDATES[0];
        long bestScore = 0;
        for (byte candidate : CANDIDATES) {
            List<Integer> counts = countsByLine(bytes, end, candidate);
            int inHeader = counts.isEmpty() ? 0 : counts.getFirst();
            int agreeing = 0;
            for (int count : counts) {
                agreeing = Math.max(agreeing, count == 0 ? 0 : Collections.frequency(counts, count));
            }
            // One that the header lacks still wins if the rows agree on it, which then shows as ragged rows.
            long score = inHeader == 0 && agreeing < Math.max(2, counts.size() * 3 / 4)
                    ? 0
                    : ((long) agreeing << 32) + inHeader;
            if (score > bestScore) {
                best = candidate;
                bestScore = score;
            }
        }
        return best;
    }

    private static List<Integer> countsByLine(byte[] bytes, int end, byte separator) {
        List<Integer> counts = new ArrayList<>();
        boolean quoted = false;
        boolean blank = true;
        int count = 0;
        for (int at = 0; at <= end && counts.size() < SAMPLED_LINES; at++) {
            if (at == end || (!quoted && Bytes.isLineEnd(bytes[at]))) {
                if (!blank) {
                    counts.add(count);
                }
                blank = true;
                count = 0;
            } else {
                blank = false;
                if (bytes[at] == '"') {
                    quoted = quoted ? false : at == 0 || !Character.isLetterOrDigit(bytes[at - 1]);
                }
                count += !quoted && bytes[at] == separator ? 1 : 0;
            }
        }
        return counts;
    }

    static String describe(byte separator) {
        return separator == '\t' ? "tab" : "'" + (char) separator + "'";
    }
}

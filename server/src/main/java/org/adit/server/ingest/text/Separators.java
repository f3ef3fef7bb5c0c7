package org.adit.server.ingest.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.TreeSet;
import org.adit.server.ingest.cell.ByteScanner;
import org.adit.server.ingest.layout.TableLayout;

/** Detects the separator from the first lines of a file. */
final class Separators {
    private static final byte[] CANDIDATES = {',', ';', '\t', '|'};

    private static final int MAX_NOTES = 3;

    private Separators() {}

    /** The candidate that occurs equally often in the most lines; the more frequent one on a tie, where commas count less because text has them too. */
    static byte detect(byte[] bytes, int end) {
        byte best = CANDIDATES[0];
        long bestScore = 0;
        String text = new String(bytes, 0, end, ISO_8859_1);
        for (byte candidate : CANDIDATES) {
            long score = text.indexOf(candidate) < 0 ? 0 : score(bytes, end, candidate);
            if (score > bestScore) {
                best = candidate;
                bestScore = score;
            }
        }
        // R's write.table puts spaces between quoted names.
        return bestScore == 0 && text.substring(0, Math.min(end, 1024)).matches("(?s)\"[^\"]*\" \".*")
                ? (byte) ' '
                : best;
    }

    private static long score(byte[] bytes, int end, byte separator) {
        List<Integer> counts = new ArrayList<>();
        boolean quoted = false;
        int all = 0;
        int inNumbers = 0;
        int lineStart = 0;
        int count = 0;
        for (int at = 0; at <= end && counts.size() < TableLayout.SAMPLED_ROWS; at++) {
            if (at == end || (!quoted && ByteScanner.isLineEnd(bytes[at]))) {
                if (at > lineStart && !(bytes[lineStart] == '#' && count == 0)) {
                    counts.add(count);
                }
                lineStart = at + 1;
                count = 0;
            } else if (bytes[at] == '"') {
                quoted = !quoted && opensCell(bytes, at);
            } else if (bytes[at] == separator && !quoted) {
                count++;
                all++;
                inNumbers += separator == ','
                                && at > 0
                                && at + 1 < end
                                && Character.isDigit(bytes[at - 1])
                                && Character.isDigit(bytes[at + 1])
                        ? 1
                        : 0;
            }
        }
        // Such commas are probably decimal marks. A note with a comma in it must not let them win by one line.
        boolean onlyInNumbers = 5 * inNumbers >= 4 * all && all > 0;
        long best = 0;
        for (int usual : new TreeSet<>(counts).tailSet(1)) {
            int agreeing = Collections.frequency(counts, usual);
            int first = counts.indexOf(usual);
            // A count that the first line does not have must be shared by several lines, and by more than have no
            // separator.
            if (first == 0 || agreeing > Math.max(1, Collections.frequency(counts.subList(first, counts.size()), 0))) {
                best = Math.max(
                        best,
                        ((long)
                                                (onlyInNumbers
                                                        ? Math.max(1, agreeing - Math.min(MAX_NOTES, all - inNumbers))
                                                        : agreeing)
                                        << 32)
                                + (onlyInNumbers ? 0 : separator == ',' ? usual : 3L * usual));
            }
        }
        return best;
    }

    /**
     * Whether a quote opens a cell. The second quote of an escaped pair counts too, as the first has closed the cell.
     */
    private static boolean opensCell(byte[] bytes, int quote) {
        int at = quote - 1;
        while (at >= 0 && bytes[at] == ' ') {
            at--;
        }
        return at < 0 || ",;\t|\r\n\"".indexOf(bytes[at]) >= 0;
    }

    static String describe(byte separator) {
        return separator == '\t' ? "tab" : "'" + (char) separator + "'";
    }
}

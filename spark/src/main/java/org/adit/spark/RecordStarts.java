package org.adit.spark;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;

/**
 * What one run of a text file's bytes says about where records start. A line end is inside a cell if an odd number of
 * quotes stands before it, and that is known only once the earlier runs have been counted.
 *
 * @param starts the first line start after an even and after an odd number of this run's quotes; -1 if there is none
 * @param linesBefore the line ends in this run up to each
 */
record RecordStarts(boolean hasOddQuotes, long lines, List<Long> starts, List<Long> linesBefore) {
    static RecordStarts scan(InputStream run, boolean hasQuotes) throws IOException {
        long[] starts = {-1, -1};
        long[] linesBefore = new long[2];
        byte[] buffer = new byte[1 << 16];
        int parity = 0;
        long lines = 0;
        long position = 0;
        for (int read; (read = run.read(buffer)) >= 0; position += read) {
            for (int at = 0; at < read; at++) {
                parity ^= buffer[at] == '"' && hasQuotes ? 1 : 0;
                lines += buffer[at] == '\n' ? 1 : 0;
                if (buffer[at] == '\n' && starts[parity] < 0) {
                    starts[parity] = position + at + 1;
                    linesBefore[parity] = lines;
                }
            }
        }
        return new RecordStarts(
                parity == 1, lines, List.of(starts[0], starts[1]), List.of(linesBefore[0], linesBefore[1]));
    }

    /** Where a record ends that is the last whole one in the start of a file, or that ends after so many lines. */
    static int endOfRecord(byte[] head, int from, long lines, boolean hasQuotes) {
        int end = from;
        boolean isQuoted = false;
        long seen = 0;
        for (int at = from; at < head.length && seen < lines; at++) {
            isQuoted ^= head[at] == '"' && hasQuotes;
            if (head[at] == '\n' && !isQuoted) {
                end = at + 1;
                seen++;
            }
        }
        return end;
    }
}

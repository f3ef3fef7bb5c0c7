package org.adit.spark;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What one run of a text file's bytes says about where records start. That depends on the {@link QuoteStates state} in
 * which it begins, known only once the earlier runs have been read, so each list has an entry for every state.
 *
 * @param starts where the first record starts, or -1
 * @param linesBefore the line ends in this run up to there
 */
record RecordStarts(List<Integer> endStates, long lines, List<Long> starts, List<Long> linesBefore) {
    static RecordStarts scan(InputStream run, QuoteStates quoting) throws IOException {
        long[] starts = new long[QuoteStates.COUNT];
        long[] linesBefore = new long[QuoteStates.COUNT];
        Arrays.fill(starts, -1);
        byte[] buffer = new byte[1 << 16];
        int states = QuoteStates.EACH;
        long lines = 0;
        long position = 0;
        for (int read; (read = run.read(buffer)) >= 0; position += read) {
            for (int at = 0; at < read; at++) {
                states = quoting.after(states, buffer[at]);
                lines += buffer[at] == '\n' ? 1 : 0;
                for (int first = 0; buffer[at] == '\n' && first < starts.length; first++) {
                    if (starts[first] < 0 && QuoteStates.from(first, states) == QuoteStates.CELL_START) {
                        starts[first] = position + at + 1;
                        linesBefore[first] = lines;
                    }
                }
            }
        }
        int last = states;
        return new RecordStarts(
                IntStream.range(0, QuoteStates.COUNT)
                        .mapToObj(first -> QuoteStates.from(first, last))
                        .toList(),
                lines,
                Arrays.stream(starts).boxed().toList(),
                Arrays.stream(linesBefore).boxed().toList());
    }

    /** Where so many records end, or else the last whole one in the start of a file. */
    static int endOfRecord(byte[] head, int from, long records, QuoteStates quoting) {
        boolean hasByteOrderMark = from == 0 && head.length > 3 && head[0] == (byte) 0xef && head[1] == (byte) 0xbb;
        int end = from;
        int states = QuoteStates.EACH;
        long seen = 0;
        for (int at = hasByteOrderMark ? 3 : from; at < head.length && seen < records; at++) {
            states = quoting.after(states, head[at]);
            if (head[at] == '\n' && QuoteStates.from(QuoteStates.CELL_START, states) == QuoteStates.CELL_START) {
                end = at + 1;
                seen++;
            }
        }
        return end;
    }
}

package org.adit.spark;

/**
 * Follows delimited text in and out of quotes, from all possible states at once: two bits of a byte for each. As in Adit's
 * reader, a quote opens a cell only at its start, so that the one in {@code 5" disk} is an ordinary character.
 */
final class QuoteStates {
    static final int CELL_START = 0;
    static final int COUNT = 4;
    /** Before the first byte, when each state has led to itself. */
    static final int EACH = 0b11_10_01_00;

    private static final int PLAIN = 1;
    private static final int QUOTED = 2;
    private static final int AFTER_QUOTE = 3;

    private final byte[] transitions = new byte[1 << 16];

    QuoteStates(String separators, boolean hasQuotes) {
        for (int at = 0; at < transitions.length; at++) {
            char read = (char) (at >> 8);
            boolean endsCell = read == '\n' || read == '\r' || separators.indexOf(read) >= 0;
            int states = 0;
            for (int first = 0; first < COUNT; first++) {
                states |= next(from(first, at), read, endsCell, hasQuotes && read == '"') << (2 * first);
            }
            transitions[at] = (byte) states;
        }
    }

    private static int next(int state, char read, boolean endsCell, boolean isQuote) {
        if (state == QUOTED) {
            return isQuote ? AFTER_QUOTE : QUOTED;
        }
        if (isQuote && state != PLAIN) {
            return QUOTED;
        }
        return endsCell || (state == CELL_START && (read == ' ' || read == '\t')) ? CELL_START : PLAIN;
    }

    int after(int states, byte read) {
        return transitions[(read & 0xff) << 8 | states] & 0xff;
    }

    /** The state that this first one has led to. */
    static int from(int first, int states) {
        return states >> (2 * first) & 3;
    }
}

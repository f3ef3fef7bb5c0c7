package org.adit.spark;

import java.util.List;
import java.util.stream.IntStream;
import org.adit.protocol.Value;

/**
 * What the driver knows of some neighbouring values in a page of {@link MergedValues}.
 *
 * @param from the index of the first in its page, and {@code to} the one after the last
 * @param summary made by {@link Page#summarize}, in which this is the given piece
 */
record Span(int page, int from, int to, ValueTable summary, int piece) {
    /** The pieces into which a summary has cut these values. */
    static List<Span> piecesOf(int page, int from, int to, ValueTable summary) {
        int pieces = summary.size() / 2;
        return IntStream.range(0, pieces)
                .mapToObj(piece -> new Span(
                        page,
                        Page.startOfPiece(from, to, piece, pieces),
                        Page.startOfPiece(from, to, piece + 1, pieces),
                        summary,
                        piece))
                .toList();
    }

    int size() {
        return to - from;
    }

    Value low() {
        return summary.value(2 * piece);
    }

    Value high() {
        return summary.value(2 * piece + 1);
    }

    long sum(int lane) {
        return summary.amount(lane, 2 * piece);
    }

    /** The most that one value has. */
    long peak(int lane) {
        return summary.amount(lane, 2 * piece + 1);
    }
}

package org.adit.server.mining.rules.search;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.adit.protocol.Value;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.ValueCounts;
import org.adit.server.mining.Figures;
import org.adit.server.mining.RunningFigures;

/** Some neighbouring values of a column inside a cover, ascending, with the figures of all values before each. */
final class ExactValues {
    /** Its entry at an index holds the figures of all smaller values. */
    private final Histogram before;

    private final IntFunction<Value> values;

    /** Some values from one index up to another. */
    record Piece(ValueCounts values, int from, int to) {}

    /**
     * Joins pieces.
     *
     * @param start the figures of the values before them
     * @param copiesValues whether to let go of the pieces, which may be small parts of something large
     */
    ExactValues(Figures start, List<Piece> pieces, boolean copiesValues) {
        int size = pieces.stream().mapToInt(piece -> piece.to() - piece.from()).sum();
        long[][] sums = new long[pieces.getFirst().values().histogram().lanes()][size + 1];
        for (int lane = 0; lane < sums.length; lane++) {
            sums[lane][0] = start.amount(lane);
            int index = 0;
            for (Piece piece : pieces) {
                Histogram amounts = piece.values().histogram();
                for (int i = piece.from(); i < piece.to(); i++, index++) {
                    sums[lane][index + 1] = sums[lane][index] + amounts.amount(lane, i);
                }
            }
        }
        this.before = new Histogram(sums);
        this.values = copiesValues ? copyOf(pieces)::get : index -> valueIn(pieces, index);
    }

    private static List<Value> copyOf(List<Piece> pieces) {
        return pieces.stream()
                .flatMap(piece -> IntStream.range(piece.from(), piece.to()).mapToObj(piece.values()::value))
                .toList();
    }

    private static Value valueIn(List<Piece> pieces, int index) {
        int left = index;
        for (Piece piece : pieces) {
            if (left < piece.to() - piece.from()) {
                return piece.values().value(piece.from() + left);
            }
            left -= piece.to() - piece.from();
        }
        throw new IndexOutOfBoundsException(index);
    }

    int size() {
        return before.size() - 1;
    }

    /** The figures of all values before an index, which may be {@link #size}. */
    Figures before(int index) {
        return Figures.ofBin(before, index);
    }

    /** The rows from a value here up to, but without, one of the same or of later values. */
    long rowsBetween(int start, ExactValues later, int end) {
        return later.before.count(end) - before.count(start);
    }

    /** The figures of the same rows, written into {@code result}. */
    Figures between(int start, ExactValues later, int end, RunningFigures result) {
        return result.setToBin(later.before, end).subtractBin(before, start);
    }

    Value value(int index) {
        return values.apply(index);
    }
}

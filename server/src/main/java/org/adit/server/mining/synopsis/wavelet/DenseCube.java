package org.adit.server.mining.synopsis.wavelet;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE_UNALIGNED;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.LongFunction;
import java.util.stream.LongStream;
import org.adit.server.mining.Best;
import org.adit.server.mining.synopsis.SynopsisInput;
import org.adit.server.runtime.Workers;

/**
 * Every cell of a cube as a double, which is transformed in place: from counts to partial sums, and from those to
 * wavelet coefficients.
 *
 * <p>The layout is row-major, in memory that may be a mapped file. A line is the cells that differ in only one
 * dimension. A pass along a dimension copies a chunk of neighbouring lines to the heap, transforms each and writes them
 * back, so that it does not go to a page again for every single cell. Each pass takes time in proportion to all cells,
 * however few have rows.
 */
final class DenseCube {
    /** The cells that a thread aims to hold on the heap. */
    private static final int CHUNK_CELLS = 1 << 15;

    /** What rounding leaves of a coefficient that is 0, relative to the largest. */
    private static final double NOISE = 1e-14;

    private final int[] cells;
    private final long size;
    private final MemorySegment values;
    private final Workers workers;

    /** Sums the rows into zeroed memory that any thread may use. */
    DenseCube(SynopsisInput input, List<Scale> scales, LongFunction<MemorySegment> memory) {
        cells = WaveletModel.cellsOf(scales);
        size = Arrays.stream(cells).asLongStream().reduce(1, Math::multiplyExact);
        values = memory.apply(size * Double.BYTES);
        workers = input.workers();
        input.forEachCell(scales.stream().map(Scale::axis).toList(), (cell, amount) -> {
            long index = 0;
            for (int dimension = 0; dimension < cells.length; dimension++) {
                index = index * cells[dimension] + scales.get(dimension).cellOf(cell.group(dimension));
            }
            set(index, get(index) + amount);
        });
    }

    long size() {
        return size;
    }

    double get(long index) {
        return values.getAtIndex(JAVA_DOUBLE_UNALIGNED, index);
    }

    private void set(long index, double value) {
        values.setAtIndex(JAVA_DOUBLE_UNALIGNED, index, value);
    }

    /** Replaces each cell by its partial sum: the total of the cells that are not beyond it in any dimension. */
    void accumulate() {
        alongEachDimension((line, sums) -> {
            for (int cell = 0; cell < line.length; cell++) {
                sums[cell] = line[cell] + (cell == 0 ? 0 : sums[cell - 1]);
            }
        });
    }

    /** Replaces each sum s by ln(1 + s), as in section 6.2.3 of Wang's thesis. A negative sum is mirrored. */
    void takeLogarithms() {
        for (long index = 0; index < size; index++) {
            set(index, Math.copySign(Math.log1p(Math.abs(get(index))), get(index)));
        }
    }

    void alongEachDimension(BiConsumer<double[], double[]> transform) {
        long stride = size;
        for (int length : cells) {
            stride /= length;
            int width = Math.max(16, CHUNK_CELLS / length);
            long lines = size / length;
            for (long first = 0; first < lines; first += width) {
                workers.cancellation().check();
                transformChunk(first, (int) Math.min(width, lines - first), length, stride, transform);
            }
        }
    }

    private void transformChunk(
            long firstLine, int lines, int length, long stride, BiConsumer<double[], double[]> transform) {
        long[] starts = LongStream.range(firstLine, firstLine + lines)
                .map(line -> line / stride * stride * length + line % stride)
                .toArray();
        double[][] chunk = new double[lines][length];
        for (int cell = 0; cell < length; cell++) {
            for (int line = 0; line < lines; line++) {
                chunk[line][cell] = get(starts[line] + cell * stride);
            }
        }
        double[] spare = new double[length];
        for (int line = 0; line < lines; line++) {
            double[] read = chunk[line];
            transform.accept(read, spare);
            chunk[line] = spare;
            spare = read;
        }
        for (int cell = 0; cell < length; cell++) {
            for (int line = 0; line < lines; line++) {
                set(starts[line] + cell * stride, chunk[line][cell]);
            }
        }
    }

    /**
     * Returns the root coefficient and then the {@code wanted} largest others, by their normalised size. Call it after
     * the transform.
     */
    List<Coefficient> largest(int wanted, Basis basis) {
        double[][] norms = Arrays.stream(cells).mapToObj(basis::norms).toArray(double[][]::new);
        int[] roots = Arrays.stream(cells).map(basis::root).toArray();
        Best<Coefficient> best = new Best<>(wanted + 1, Coefficient.IMPORTANT_FIRST);
        int[] position = new int[cells.length];
        double highest = 0;
        for (long index = 0; index < size; index++) {
            double importance = Math.abs(get(index));
            for (int dimension = 0; dimension < cells.length; dimension++) {
                importance *= norms[dimension][position[dimension]];
            }
            highest = Math.max(highest, importance);
            importance = Arrays.equals(position, roots) ? Double.POSITIVE_INFINITY : importance;
            Coefficient weakest = best.last();
            if (importance > (weakest == null ? 0 : weakest.importance)) {
                best.offer(new Coefficient(position.clone(), get(index), importance));
            }
            for (int dimension = cells.length - 1;
                    dimension >= 0 && ++position[dimension] == cells[dimension];
                    dimension--) {
                position[dimension] = 0;
            }
        }
        double noise = NOISE * highest;
        return best.inOrder().stream().filter(each -> each.importance > noise).toList();
    }
}

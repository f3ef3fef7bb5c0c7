package org.adit.bench;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.adit.server.kernel.CodeKernel;
import org.adit.server.kernel.ColumnBatch;
import org.adit.server.kernel.CountTable;
import org.adit.server.kernel.DenseKernel;
import org.adit.server.kernel.GatherKernel;
import org.adit.server.kernel.ListedRows;
import org.adit.server.kernel.PackedCounts;
import org.adit.server.kernel.PackedSumKernel;
import org.adit.server.kernel.PopcountKernel;
import org.adit.server.kernel.SelectKernel;
import org.adit.server.kernel.Signatures;
import org.adit.server.kernel.Words;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Each kernel on one thread over 64 blocks (4.2 million rows): 24 one-byte columns, or 24 tid bitmaps. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 3, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 5, time = 400, timeUnit = TimeUnit.MILLISECONDS)
@Fork(2)
@State(Scope.Thread)
public class KernelBenchmarks {
    private static final int BLOCKS = 64;
    private static final int COLUMNS = 24;
    private static final long ROWS = (long) BLOCKS * Words.BLOCK_ROWS;
    private static final int[] VALUES = {2, 3, 4, 5, 8, 12, 16, 25, 50, 100, 160, 250};

    private final MemorySegment columns = Arena.ofAuto().allocate(COLUMNS * ROWS, 64);
    private final MemorySegment bitmaps = Arena.ofAuto().allocate(COLUMNS * ROWS / Byte.SIZE, 64);
    private final int[] bins = IntStream.range(0, COLUMNS)
            .map(column -> VALUES[column * VALUES.length / COLUMNS])
            .toArray();
    private final CountTable oneCover = new CountTable(1, 1, bins, 0);
    private final CountTable withSums = new CountTable(0, 1, bins, 1);
    private final CountTable sevenCovers = new CountTable(1, Signatures.MAX_SETS - 1, bins, 0);
    private final ColumnBatch batch = new ColumnBatch(COLUMNS);
    private final long[] sums = new long[256];
    private final long[][] sets = new long[Signatures.MAX_SETS][Words.LENGTH];
    private final long[] members = sets[0];
    private final long[] words = Words.create();

    private final char[] rows = Words.createRows();
    private final int[] codes = new int[Words.BLOCK_ROWS];
    private final long[] weights = new long[Words.BLOCK_ROWS];
    private final long[] amounts =
            new SplittableRandom(2).longs(Words.BLOCK_ROWS, 0, 1L << 40).toArray();
    private final ListedRows listed = new ListedRows();
    private final byte[] signatures = new byte[Words.BLOCK_ROWS];
    private final SelectKernel selectKernel = new SelectKernel();

    /** A random cover. */
    @State(Scope.Thread)
    public static class Covered {
        @Param({"1", "0.25", "0.03"})
        public double density;

        final long[][] blocks = new long[BLOCKS][Words.LENGTH];

        @Setup
        public void fill() {
            SplittableRandom random = new SplittableRandom(2);
            for (long[] block : blocks) {
                for (int row = 0; row < Words.BLOCK_ROWS; row++) {
                    block[row >>> 6] |= (random.nextDouble() < density ? 1L : 0L) << row;
                }
            }
        }
    }

    @Setup
    public void fill() {
        SplittableRandom random = new SplittableRandom(1);
        for (long at = 0; at < columns.byteSize(); at++) {
            columns.set(JAVA_BYTE, at, (byte) random.nextInt(bins[(int) (at / ROWS)]));
        }
        for (long at = 0; at < bitmaps.byteSize(); at += Long.BYTES) {
            bitmaps.set(JAVA_LONG, at, random.nextLong());
        }
        for (long[] set : sets) {
            Arrays.setAll(set, word -> random.nextLong());
        }
    }

    @Benchmark
    public long readColumns() {
        return read(columns);
    }

    @Benchmark
    public long readBitmaps() {
        return read(bitmaps);
    }

    /** Copying to a small buffer is the fastest read that the JVM offers. */
    private long read(MemorySegment bytes) {
        long sum = 0;
        for (long at = 0; at < bytes.byteSize(); at += Words.LENGTH * Long.BYTES) {
            MemorySegment.copy(bytes, JAVA_LONG, at, words, 0, Words.LENGTH);
            sum += words[0];
        }
        return sum;
    }

    @Benchmark
    public long select() {
        long sum = 0;
        for (long at = 0; at < columns.byteSize(); at += Words.BLOCK_ROWS) {
            selectKernel.selectRange(columns.address() + at, Words.BLOCK_ROWS, 1, 20, words);
            sum += words[0];
        }
        return sum;
    }

    @Benchmark
    public CountTable gather(Covered cover) {
        for (int block = 0; block < BLOCKS; block++) {
            GatherKernel.count(columnsOf(block), locate(cover, block, oneCover), oneCover);
        }
        return oneCover;
    }

    @Benchmark
    public CountTable gatherSums(Covered cover) {
        for (int block = 0; block < BLOCKS; block++) {
            PackedSumKernel.add(columnsOf(block), locate(cover, block, withSums), amounts, withSums);
        }
        return withSums;
    }

    private ListedRows locate(Covered cover, int block, CountTable table) {
        listed.set(rows, signatures, list(cover, block), table);
        return listed;
    }

    private int list(Covered cover, int block) {
        int count = Words.toRows(cover.blocks[block], rows);
        Signatures.ofRows(new long[][] {members, cover.blocks[block]}, Words.BLOCK_ROWS, rows, count, signatures);
        return count;
    }

    @Benchmark
    public CountTable denseScanOfOneCover() {
        return denseScan(Arrays.copyOf(sets, 2), oneCover);
    }

    @Benchmark
    public CountTable denseScanOfSevenCovers() {
        return denseScan(sets, sevenCovers);
    }

    private CountTable denseScan(long[][] classAndCovers, CountTable table) {
        for (int block = 0; block < BLOCKS; block++) {
            Signatures.ofBlock(classAndCovers, Words.BLOCK_ROWS, signatures);
            DenseKernel.count(columnsOf(block), signatures, Words.BLOCK_ROWS, table);
        }
        return table;
    }

    @Benchmark
    public long[] exactValues(Covered cover) {
        for (int block = 0; block < BLOCKS; block++) {
            int count = Words.toRows(cover.blocks[block], rows);
            PackedCounts.ofEachRow(rows, count, members, weights);
            for (int column = 0; column < COLUMNS; column++) {
                CodeKernel.fetch(address(column, block), 1, rows, count, codes);
                CodeKernel.addCovered(rows, codes, weights, count, cover.blocks[block], 0, sums);
            }
        }
        return sums;
    }

    private long address(int column, int block) {
        return columns.address() + column * ROWS + (long) block * Words.BLOCK_ROWS;
    }

    private ColumnBatch columnsOf(int block) {
        batch.clear();
        for (int column = 0; column < COLUMNS; column++) {
            batch.add(column, address(column, block));
        }
        return batch;
    }

    @Benchmark
    public long popcount() {
        long sum = 0;
        for (int block = 0; block < BLOCKS; block++) {
            for (int bitmap = 0; bitmap < COLUMNS; bitmap++) {
                MemorySegment.copy(bitmaps, JAVA_LONG, bitmapOffset(bitmap, block), words, 0, Words.LENGTH);
                sum += PopcountKernel.count(words, sets[0]) + PopcountKernel.count(words, sets[1]);
            }
        }
        return sum;
    }

    /** The same count without the copy to an array. The engine copies, because it counts each bitmap for many covers. */
    @Benchmark
    public long popcountInPlace() {
        long sum = 0;
        for (int block = 0; block < BLOCKS; block++) {
            for (int bitmap = 0; bitmap < COLUMNS; bitmap++) {
                long offset = bitmapOffset(bitmap, block);
                for (int i = 0; i < Words.LENGTH; i++) {
                    long word = bitmaps.get(JAVA_LONG, offset + 8L * i);
                    sum += Long.bitCount(word & sets[0][i]) + Long.bitCount(word & sets[1][i]);
                }
            }
        }
        return sum;
    }

    private static long bitmapOffset(int bitmap, int block) {
        return (bitmap * ROWS + (long) block * Words.BLOCK_ROWS) / Byte.SIZE;
    }
}

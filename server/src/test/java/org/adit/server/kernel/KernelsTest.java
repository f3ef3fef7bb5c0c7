package org.adit.server.kernel;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static org.assertj.core.api.Assertions.assertThat;

import java.lang.foreign.Arena;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** Each kernel against a loop over single rows. */
class KernelsTest {
    private static final List<Integer> SIZES = List.of(1, 7, 63, 64, 65, 1000, 65_472, 65_535, 65_536);
    private static final List<Double> DENSITIES = List.of(0.0, 0.001, 0.0625, 0.5, 0.99, 1.0);

    /** A block of a random column, a cover and a class. */
    private static final class Case {
        final SplittableRandom random;
        final int rows;
        final Arena arena;
        final byte[] column = new byte[Words.BLOCK_ROWS + 8];
        final long address;
        final BitSet cover;
        final BitSet members;
        final char[] listed = Words.createRows();
        final int count;

        Case(long seed, Arena arena) {
            random = new SplittableRandom(seed);
            rows = SIZES.get(random.nextInt(SIZES.size()));
            this.arena = arena;
            int values = random.nextBoolean() ? 256 : random.nextInt(1, 6);
            IntStream.range(0, rows).forEach(row -> column[row] = (byte) random.nextInt(values));
            address = arena.allocateFrom(JAVA_BYTE, column).address();
            cover = randomRows();
            members = randomRows();
            count = Words.toRows(words(cover), listed);
        }

        BitSet randomRows() {
            double density = DENSITIES.get(random.nextInt(DENSITIES.size()));
            return rowsWhere(row -> random.nextDouble() < density);
        }

        BitSet rowsWhere(IntPredicate test) {
            BitSet set = new BitSet();
            IntStream.range(0, rows).filter(test).forEach(set::set);
            return set;
        }
    }

    private static long[] words(BitSet rows) {
        return Arrays.copyOf(rows.toLongArray(), Words.LENGTH);
    }

    private static void check(long seed, Consumer<Case> test) {
        try (Arena arena = Arena.ofConfined()) {
            test.accept(new Case(seed, arena));
        }
    }

    @Property(seed = "1", tries = 100)
    void rowsAndContainers(@ForAll long seed) {
        check(seed, block -> {
            assertThat(IntStream.range(0, block.count).map(i -> block.listed[i]).toArray())
                    .isEqualTo(block.cover.stream().toArray());
            long[] restored = Words.create();
            Words.toContainer(words(block.cover), Words.createRows()).copyBitmapTo(restored, 0);
            assertThat(restored).isEqualTo(words(block.cover));
            Words.fill(restored, block.rows);
            assertThat(restored).isEqualTo(words(block.rowsWhere(row -> true)));
        });
    }

    @Test
    void selectHandlesEveryRangeOfEveryByte() {
        try (Arena arena = Arena.ofConfined()) {
            byte[] column = new byte[256];
            IntStream.range(0, 256).forEach(row -> column[row] = (byte) (row * 37));
            long address = arena.allocateFrom(JAVA_BYTE, column).address();
            SelectKernel kernel = new SelectKernel();
            long[] selected = Words.create();
            for (int low = 0; low < 256; low++) {
                for (int high = low; high < 256; high++) {
                    BitSet expected = new BitSet();
                    for (int row = 0; row < 256; row++) {
                        expected.set(row, (column[row] & 0xff) >= low && (column[row] & 0xff) <= high);
                    }
                    kernel.selectRange(address, 256, low, high, selected);
                    assertThat(BitSet.valueOf(selected)).isEqualTo(expected);
                }
            }
        }
    }

    @Property(seed = "2", tries = 100)
    void selectStopsAtTheLastRow(@ForAll long seed) {
        check(seed, block -> {
            int high = block.random.nextInt(256);
            long[] selected = words(block.cover);
            new SelectKernel().selectRange(block.address, block.rows, 0, high, selected);
            assertThat(selected).isEqualTo(words(block.rowsWhere(row -> (block.column[row] & 0xff) <= high)));
        });
    }

    @Property(seed = "3", tries = 100)
    void gatherAndDenseScan(@ForAll long seed) {
        check(seed, block -> {
            List<BitSet> sets = Stream.generate(block::randomRows)
                    .limit(block.random.nextInt(2, 9))
                    .toList();
            long[][] words = sets.stream().map(KernelsTest::words).toArray(long[][]::new);

            // The same bytes at different offsets serve as the columns.
            int[] bins = IntStream.generate(() -> 256)
                    .limit(block.random.nextInt(1, 8))
                    .toArray();
            ColumnBatch batch = new ColumnBatch(bins.length);
            IntStream.range(0, bins.length).forEach(column -> batch.add(column, block.address + column));
            batch.completeLastQuartet(bins.length);
            byte[] signatures = new byte[Words.BLOCK_ROWS];
            block.random.nextBytes(signatures);

            int conditions = block.random.nextInt(Math.min(4, sets.size()));
            CountTable scanned = new CountTable(conditions, sets.size() - conditions, bins, 0);
            Signatures.ofBlock(words, block.rows, signatures);
            DenseKernel.count(batch, signatures, block.rows, scanned);
            assertCounted(
                    scanned,
                    conditions,
                    block,
                    bins.length,
                    sets,
                    IntStream.range(0, block.rows).toArray(),
                    new long[1][]);

            Signatures.ofRows(words, block.rows, block.listed, block.count, signatures);
            long[][] amounts = new long[block.random.nextInt(1, 8)][];
            Arrays.setAll(
                    amounts,
                    lane -> lane == 0
                            ? LongStream.generate(() -> 1).limit(block.count).toArray()
                            : block.random.longs(block.count).toArray());
            CountTable gathered = new CountTable(conditions, sets.size() - conditions, bins, amounts.length - 1);
            ListedRows listed = new ListedRows();
            listed.set(block.listed, signatures, block.count, gathered);
            if (amounts.length == 1) {
                GatherKernel.count(batch, listed, gathered);
            } else {
                SumKernel.add(batch, listed, amounts, gathered);
            }
            assertCounted(
                    gathered,
                    conditions,
                    block,
                    bins.length,
                    sets,
                    block.cover.stream().toArray(),
                    amounts);

            // With amounts at the limit, a cell that was emptied too late would spoil its rows.
            long[] small =
                    block.random.longs(block.count, (1L << 43) - 9, 1L << 43).toArray();
            assertThat(PackedSumKernel.fits(small, block.count)).isTrue();
            assertThat(PackedSumKernel.fits(new long[] {0, 1L << 43}, 2)).isFalse();
            assertThat(PackedSumKernel.fits(new long[] {-1}, 1)).isFalse();
            CountTable packed = new CountTable(conditions, sets.size() - conditions, bins, 1);
            listed.set(block.listed, signatures, block.count, packed);
            PackedSumKernel.add(batch, listed, small, packed);
            assertCounted(
                    packed,
                    conditions,
                    block,
                    bins.length,
                    sets,
                    block.cover.stream().toArray(),
                    new long[][] {amounts[0], small});
        });
    }

    private static void assertCounted(
            CountTable table,
            int conditions,
            Case block,
            int columns,
            List<BitSet> sets,
            int[] rows,
            long[][] amounts) {
        CountTable.ByCover totals = table.byCover();
        for (int cover = 0; cover < sets.size() - conditions; cover++) {
            for (int column = 0; column < columns; column++) {
                int required = block.random.nextInt(1 << conditions);
                long[] counts = new long[256];
                long[][] sums = new long[amounts.length][256];
                for (int i = 0; i < rows.length; i++) {
                    if (sets.get(conditions + cover).get(rows[i])) {
                        int bin = block.column[rows[i] + column] & 0xff;
                        int met = 0;
                        for (int condition = 0; condition < conditions; condition++) {
                            met |= sets.get(condition).get(rows[i]) ? 1 << condition : 0;
                        }
                        counts[bin] += (met & required) == required ? 1 : 0;
                        for (int lane = 1; lane < amounts.length && (met & required) == required; lane++) {
                            sums[lane][bin] += amounts[lane][i];
                        }
                    }
                }
                assertThat(totals.counts(cover, required, column, 256)).isEqualTo(counts);
                for (int lane = 1; lane < amounts.length; lane++) {
                    assertThat(totals.sums(cover, required, lane - 1, column, 256))
                            .isEqualTo(sums[lane]);
                }
            }
        }
    }

    @Property(seed = "4", tries = 100)
    void popcount(@ForAll long seed) {
        check(
                seed,
                block -> assertThat(PopcountKernel.count(words(block.members), words(block.cover)))
                        .isEqualTo(
                                block.cover.stream().filter(block.members::get).count()));
    }

    @Property(seed = "5", tries = 100)
    void fullCodes(@ForAll long seed) {
        check(seed, block -> {
            int width = 1 << block.random.nextInt(3);
            int[] column = block.random
                    .ints(block.rows, 0, width == 1 ? 256 : width == 2 ? 65_536 : 100_000)
                    .toArray();
            ByteBuffer bytes = ByteBuffer.allocate(block.rows * width + 4).order(ByteOrder.LITTLE_ENDIAN);
            IntStream.range(0, block.rows).forEach(row -> bytes.putInt(row * width, column[row]));
            int[] codes = new int[block.count];
            CodeKernel.fetch(
                    block.arena.allocateFrom(JAVA_BYTE, bytes.array()).address(),
                    width,
                    block.listed,
                    block.count,
                    codes);
            assertThat(codes)
                    .isEqualTo(block.cover.stream().map(row -> column[row]).toArray());

            int high = column[0];
            long[] kept = words(block.cover);
            CodeKernel.keepRange(block.listed, codes, block.count, high / 2, high, kept);
            assertThat(kept)
                    .isEqualTo(words(block.rowsWhere(
                            row -> block.cover.get(row) && column[row] >= high / 2 && column[row] <= high)));

            BitSet other = block.randomRows();
            long[] tallies = new long[block.count];
            long[] table = new long[100_000];
            PackedCounts.ofEachRow(block.listed, block.count, words(block.members), tallies);
            CodeKernel.addCovered(block.listed, codes, tallies, block.count, words(other), 0, table);
            int[] same = block.cover.stream()
                    .filter(row -> other.get(row) && column[row] == high)
                    .toArray();
            assertThat(PackedCounts.rows(table[high])).isEqualTo(same.length);
            assertThat(PackedCounts.members(table[high]))
                    .isEqualTo(Arrays.stream(same).filter(block.members::get).count());
        });
    }
}

package org.adit.server.kernel;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static org.assertj.core.api.Assertions.assertThat;

import java.lang.foreign.Arena;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** Each kernel against a loop over single rows. */
class KernelsTest {
    private static final List<Integer> SIZES = List.of(1, 7, 63, 64, 65, 1000, 65_472, 65_535, 65_536);
    private static final List<Double> DENSITIES = List.of(0.0, 0.001, 0.0625, 0.5, 0.99, 1.0);

    /** A block of random columns, a cover and a class. */
    private static final class Case {
        final SplittableRandom random;
        final int rows;
        final byte[][] columns;
        final long[] addresses;
        final BitSet cover;
        final BitSet members;
        final char[] listed = Words.createRows();
        final int count;

        Case(long seed, Arena arena) {
            random = new SplittableRandom(seed);
            rows = SIZES.get(random.nextInt(SIZES.size()));
            columns = new byte[random.nextInt(1, 10)][Words.BLOCK_ROWS];
            addresses = new long[columns.length];
            for (int c = 0; c < columns.length; c++) {
                int values = random.nextBoolean() ? 256 : random.nextInt(1, 6);
                for (int row = 0; row < rows; row++) {
                    columns[c][row] = (byte) random.nextInt(values);
                }
                addresses[c] = arena.allocateFrom(JAVA_BYTE, columns[c]).address();
            }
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

        void assertHistograms(long[][] tables, long sign) {
            for (int c = 0; c < columns.length; c++) {
                long[] counts = new long[256];
                long[] positives = new long[256];
                for (int row : cover.stream().toArray()) {
                    counts[columns[c][row] & 0xff] += sign;
                    positives[columns[c][row] & 0xff] += members.get(row) ? sign : 0;
                }
                assertThat(Arrays.stream(tables[c]).map(Tally::rows).toArray()).isEqualTo(counts);
                assertThat(Arrays.stream(tables[c]).map(Tally::members).toArray())
                        .isEqualTo(positives);
            }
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
            long[] restored = words(block.members);
            Words.fromContainer(Words.toContainer(words(block.cover), Words.createRows()), restored);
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
            new SelectKernel().selectRange(block.addresses[0], block.rows, 0, high, selected);
            assertThat(selected).isEqualTo(words(block.rowsWhere(row -> (block.columns[0][row] & 0xff) <= high)));
        });
    }

    @Property(seed = "3", tries = 100)
    void gatherAndDenseScan(@ForAll long seed, @ForAll boolean subtract) {
        check(seed, block -> {
            long sign = subtract ? -1 : 1;
            int width = block.columns.length;
            long[] weights = new long[Words.BLOCK_ROWS];
            Tally.weigh(block.listed, block.count, words(block.members), sign, weights);
            long[][] gathered = new long[width][256];
            GatherKernel.add(block.addresses, gathered, width, block.listed, weights, block.count);
            block.assertHistograms(gathered, sign);
            long[] byRow = block.random.longs(Words.BLOCK_ROWS).toArray();
            long[][] scanned = new long[width][256];
            DenseKernel.spread(block.listed, weights, block.count, block.rows, byRow);
            DenseKernel.add(block.addresses, scanned, width, byRow, block.rows);
            block.assertHistograms(scanned, sign);
        });
    }

    @Property(seed = "4", tries = 60)
    void popcount(@ForAll long seed) {
        check(seed, block -> {
            long[] coveredMembers = Words.create();
            Words.and(words(block.cover), words(block.members), coveredMembers);
            long[][] tables = new long[block.columns.length][256];
            for (int c = 0; c < tables.length; c++) {
                long[][] values = new long[256][Words.LENGTH];
                for (int row = 0; row < block.rows; row++) {
                    values[block.columns[c][row] & 0xff][row / 64] |= 1L << row;
                }
                Arrays.setAll(
                        tables[c], value -> PopcountKernel.tally(values[value], words(block.cover), coveredMembers));
            }
            block.assertHistograms(tables, 1);
        });
    }
}

package org.adit.server.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CellKernelTest {
    @ParameterizedTest
    @CsvSource({
        "7, 0",
        "256 256, 0",
        "255 255, 1",
        "255 255 1, 1",
        "40 40 40, 1",
        "41 41 41, 0",
        "255 2 129, 1",
        "32 32 64, 1"
    })
    void countsAsAPlainLoopDoesOnBothSidesOfSixteenBitKeys(String shape, int lowest) {
        int[] spans =
                Arrays.stream(shape.split(" ")).mapToInt(Integer::parseInt).toArray();
        int[] strides = new int[spans.length];
        int cells = 1;
        for (int column = spans.length - 1; column >= 0; column--) {
            strides[column] = cells;
            cells *= spans[column];
        }
        int rows = 9001;
        SplittableRandom random = new SplittableRandom(cells);
        byte[][] columns = new byte[spans.length][rows];
        int[] expected = new int[cells];
        for (int row = 0; row < rows; row++) {
            int cell = row % 5 == 0 ? cells - 1 : row % 7 == 0 ? 0 : random.nextInt(cells);
            expected[cell]++;
            for (int column = 0; column < spans.length; column++) {
                columns[column][row] = (byte) (lowest + cell / strides[column] % spans[column]);
            }
        }

        int[] counts = new int[cells];
        new CellKernel().count(columns, strides, lowest * Arrays.stream(strides).sum(), rows, counts);

        assertThat(counts).isEqualTo(expected);
    }
}

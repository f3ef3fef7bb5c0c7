package org.adit.server.mining;

import static org.assertj.core.api.Assertions.assertThat;

import org.adit.protocol.Value;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ShortestCutTest {
    @ParameterizedTest
    @CsvSource({
        "21, 22, 21",
        "59999, 49995, 50000",
        "960.0123, 959.98, 960",
        "0.1234, 0.2, 0.13",
        "9, 15, 9",
        "-1.1, -0.1, -1",
        "-0.04, 0.3, 0",
        "5076.2, 5099.1, 5080",
        "9007199254740993, 9007199254740994, 9007199254740993",
        "1e-7, 2e-7, 1e-7"
    })
    void aCutMovesToTheRoundestNumberShortOfTheNextValue(String inside, String outside, String expected) {
        Value from = Value.parseNumber(inside).orElseThrow();
        Value to = Value.parseNumber(outside).orElseThrow();

        assertThat(ShortestCut.between(from, to, from.compareTo(to) < 0))
                .isEqualTo(Value.parseNumber(expected).orElseThrow());
    }
}

package org.adit.server.load.cell;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class NumberParserTest {
    @Test
    void roundsFractionsAsTheJdkDoes() {
        SplittableRandom random = new SplittableRandom(1);
        NumberParser parser = new NumberParser();
        for (int i = 0; i < 100_000; i++) {
            long digits = random.nextLong() >> random.nextInt(Long.SIZE) | 1;
            String text = BigDecimal.valueOf(digits, random.nextInt(1, 20)).toPlainString();

            assertThat(parser.parse(text)).isEqualTo(CellParser.Kind.FRACTION);
            assertThat(parser.fraction()).isEqualTo(Double.parseDouble(text));
        }
    }
}

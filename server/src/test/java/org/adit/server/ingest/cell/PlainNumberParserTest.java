package org.adit.server.ingest.cell;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class PlainNumberParserTest {
    @Test
    void roundsFractionsAsTheJdkDoes() {
        SplittableRandom random = new SplittableRandom(1);
        PlainNumberParser parser = new PlainNumberParser();
        for (int i = 0; i < 100_000; i++) {
            long digits = random.nextLong() >> random.nextInt(Long.SIZE) | 1;
            String text = BigDecimal.valueOf(digits, random.nextInt(1, 20)).toPlainString();

            assertThat(parser.parse(text)).isEqualTo(CellParser.Kind.FRACTION);
            assertThat(parser.fraction()).isEqualTo(Double.parseDouble(text));
        }
    }

    @Test
    void readsOnlyItsCellAndOnlyDigits() {
        SplittableRandom random = new SplittableRandom(2);
        PlainNumberParser parser = new PlainNumberParser();
        for (int i = 0; i < 100_000; i++) {
            byte[] text = new byte[random.nextInt(1, 30)];
            for (int at = 0; at < text.length; at++) {
                text[at] = (byte) (random.nextInt(20) == 0 ? random.nextInt(256) : random.nextInt('0', '9' + 1));
            }
            int from = random.nextInt(text.length);
            int to = random.nextInt(from + 1, Math.min(text.length, from + 18) + 1);
            String cell = new String(text, from, to - from, ISO_8859_1);

            CellParser.Kind kind = parser.parse(text, from, to);

            if (cell.matches("0|[1-9]\\d*")) {
                assertThat(kind).as(cell).isEqualTo(CellParser.Kind.WHOLE);
                assertThat(parser.whole()).isEqualTo(Long.parseLong(cell));
            } else if (!cell.matches("[\\d.eE+-]*")) {
                assertThat(kind).as(cell).isEqualTo(CellParser.Kind.WORD);
            }
        }
    }
}

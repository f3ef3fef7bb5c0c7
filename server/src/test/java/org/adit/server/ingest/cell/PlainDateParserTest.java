package org.adit.server.ingest.cell;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class PlainDateParserTest {
    private static final List<DateTimeFormatter> SPELLINGS = List.of(
                    "uuuu-MM-dd", "uuuu-MM-dd HH:mm:ss", "uuuu-MM-dd'T'HH:mm:ss.SS'Z'", "uuuu-MM-dd HH:mm:ss.SSSSSS")
            .stream()
            .map(pattern -> DateTimeFormatter.ofPattern(pattern, Locale.ROOT))
            .toList();

    /** A weekday in front sends the same cell to the parser of all other spellings. */
    @Test
    void readsPlainDatesAndAgreesWithTheGeneralParserOnDamagedOnes() {
        SplittableRandom random = new SplittableRandom(1);
        PlainDateParser plain = new PlainDateParser();
        for (int i = 0; i < 20_000; i++) {
            byte[] text = LocalDateTime.ofEpochSecond(
                            random.nextLong(-60_000_000_000L, 250_000_000_000L),
                            random.nextInt(1_000_000_000),
                            ZoneOffset.UTC)
                    .format(SPELLINGS.get(i % SPELLINGS.size()))
                    .getBytes(UTF_8);
            assertThat(plain.read(text, 0, text.length)).isTrue();
            text[random.nextInt(text.length)] = (byte) "0123456789/-:. TZx".charAt(random.nextInt(18));
            if (plain.read(text, 0, text.length)) {
                DateCellParser general = new DateCellParser(DateOrder.DMY, null, false);
                assertThat(general.reads("Mon " + new String(text, UTF_8))).isTrue();
                assertThat(plain.micros()).isEqualTo(general.whole());
                assertThat(plain.hasZone()).isEqualTo(general.features().contains("converted to UTC"));
            }
        }
    }
}

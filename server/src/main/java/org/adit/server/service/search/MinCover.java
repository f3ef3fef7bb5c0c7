package org.adit.server.service.search;

import java.math.BigDecimal;
import java.math.RoundingMode;
import org.adit.server.mining.observation.CountScale;
import org.adit.server.service.query.Arguments;
import org.jspecify.annotations.Nullable;

/** The fewest rows that a rule may cover, which may depend on the number of rows searched. */
public interface MinCover {
    /** Both the rows and the result are in the counts of the scale. */
    long of(long counts, CountScale scale);

    /** Reads a number of rows or a percentage; null gives the default. */
    static MinCover parse(@Nullable String text) {
        if (text == null) {
            return (counts, scale) -> Math.clamp(counts / 100, 1L, scale.countsOf(30));
        }
        if (text.matches("\\d{1,18}") && Long.parseLong(text) > 0) {
            return (counts, scale) -> scale.countsOf(Long.parseLong(text));
        }
        if (text.matches("(\\d{1,2}(\\.\\d{1,12})?|100)%")) {
            BigDecimal share = new BigDecimal(text.substring(0, text.length() - 1)).movePointLeft(2);
            return (counts, scale) -> Math.max(
                    1,
                    share.multiply(BigDecimal.valueOf(counts))
                            .setScale(0, RoundingMode.CEILING)
                            .longValue());
        }
        throw Arguments.bad(
                "--min-cover must be a number of rows from 1 up, or a share such as 2%, not '" + text + "'");
    }
}

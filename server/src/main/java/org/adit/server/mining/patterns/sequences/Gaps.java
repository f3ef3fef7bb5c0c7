package org.adit.server.mining.patterns.sequences;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** The time constraints of GSP, in the unit of the times: days for dates, and microseconds for timestamps. */
public record Gaps(BigDecimal minGap, @Nullable BigDecimal maxGap, BigDecimal window) {}

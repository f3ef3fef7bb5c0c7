package org.adit.server.service.patterns;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import org.adit.protocol.Wording;
import org.adit.protocol.result.Result;
import org.adit.server.mining.patterns.baskets.BasketLayout;
import org.adit.server.mining.patterns.itemsets.BasketCollection;

/** What the baskets or sequences behind a result are like. */
record Census(String noun, int size, int empty, int highestCount, Optional<String> reading) {
    static Census of(BasketCollection baskets, BasketLayout shape) {
        return new Census(
                "basket",
                baskets.size(),
                baskets.emptyOnes(),
                Arrays.stream(baskets.counts()).max().orElse(0),
                BasketSource.describe(shape));
    }

    /** Starts a result. {@code minCount} is 0 if there is no threshold. */
    void introduce(int minCount, Result.Builder result) {
        reading.ifPresent(result::headline);
        result.summary(noun + "s", (long) size).summary("empty_" + noun + "s", (long) empty);
        if (minCount > 0) {
            result.summary("min_count", (long) minCount);
        }
    }

    /** Continues a sentence such as "12 itemsets". */
    String scope(int minCount) {
        return (minCount > 0 ? String.format(Locale.ROOT, " in at least %,d of ", minCount) : " of ")
                + Wording.count(size, noun)
                + (empty > 0 ? String.format(Locale.ROOT, " (%,d empty)", empty) : "");
    }

    /** Says what might give some patterns. */
    void hint(int minCount, String otherOptions, Result.Builder result) {
        String hint = highestCount == 0
                ? "There are no items; check --layout and --where."
                : highestCount < minCount
                        ? "The most frequent item is in " + Wording.count(highestCount, noun)
                                + "; lower --min-count or --min-support."
                        : "Lower the threshold" + otherOptions + ", or loosen the constraints.";
        result.footnote(hint).summary("hint", hint);
    }
}

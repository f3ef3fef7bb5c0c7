package org.adit.server.service.patterns;

import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import org.adit.protocol.Wording;
import org.adit.protocol.result.Result;
import org.adit.server.ingest.ItemColumns;
import org.adit.server.mining.patterns.baskets.BasketLayout;

/** The sentences that the reports of itemsets, associations and sequences share. */
final class PatternReport {
    private final BasketStatistics baskets;
    private final int minCount;
    private final String unit;

    /** {@code minCount} is 0 if there is no threshold. */
    PatternReport(BasketStatistics baskets, int minCount) {
        this.baskets = baskets;
        this.minCount = minCount;
        this.unit = baskets.areSequences() ? "sequence" : "basket";
    }

    /** Says how the rows were read, and how many baskets or sequences they make. */
    void introduce(Result.Builder result) {
        reading().ifPresent(result::headline);
        result.summary(unit + "s", (long) baskets.size()).summary("empty_" + unit + "s", (long) baskets.empty());
        if (minCount > 0) {
            result.summary("min_count", (long) minCount);
        }
    }

    /** Empty if the format of the file left no doubt. */
    private Optional<String> reading() {
        if (baskets.shape() instanceof BasketLayout.ByBasket byBasket) {
            return Optional.of("Each row is a basket of "
                    + switch (byBasket.naming()) {
                        case PAIR -> "column=value items.";
                        case COLUMN -> "the columns in which it says yes.";
                        case VALUE -> "its cells.";
                    });
        }
        BasketLayout.ByItem byItem = (BasketLayout.ByItem) baskets.shape();
        if (baskets.areSequences()) {
            return Optional.of("Each " + byItem.id() + " is a sequence of the values of " + byItem.item() + ", by "
                            + Objects.requireNonNullElse(byItem.time(), "the order of the rows") + ".")
                    .filter(sentence -> !byItem.id().equals(ItemColumns.SEQUENCE));
        }
        return Optional.of("Each " + byItem.id() + (byItem.time() == null ? "" : " and " + byItem.time())
                        + " is a basket of the values of " + byItem.item() + ".")
                .filter(sentence ->
                        !byItem.equals(new BasketLayout.ByItem(ItemColumns.BASKET, ItemColumns.ITEM, null)));
    }

    /** Continues a sentence such as "12 itemsets". */
    String scope() {
        return (minCount > 0 ? String.format(Locale.ROOT, " in at least %,d of ", minCount) : " of ")
                + Wording.count(baskets.size(), unit)
                + (baskets.empty() > 0 ? String.format(Locale.ROOT, " (%,d empty)", baskets.empty()) : "");
    }

    /** Says what might give some patterns. */
    void hint(String otherOptions, Result.Builder result) {
        String hint = baskets.highestCount() == 0
                ? "There are no items; check --layout and --where."
                : baskets.highestCount() < minCount
                        ? "The most frequent item is in " + Wording.count(baskets.highestCount(), unit)
                                + "; lower --min-count or --min-support."
                        : "Lower the threshold" + otherOptions + ", or loosen the constraints.";
        result.footnote(hint).summary("hint", hint);
    }
}

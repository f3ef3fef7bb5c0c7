package org.adit.server.service.patterns;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.adit.protocol.Wording;
import org.adit.protocol.result.Result;
import org.adit.server.ingest.ItemColumns;
import org.adit.server.mining.patterns.baskets.BasketLayout;
import org.adit.server.mining.patterns.baskets.CellItems;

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
        BasketLayout shape = baskets.shape();
        List<String> context = shape.context().stream().map(CellItems::column).toList();
        String ending = context.isEmpty() ? "." : ", with " + String.join(" and ", context) + " as context.";
        CellItems first = shape.columns().isEmpty() ? null : shape.columns().getFirst();
        String content = first == null
                ? "no items"
                : switch (first.naming()) {
                    case PAIR, CONTEXT -> "column=value items";
                    case COLUMN -> "the columns in which it says yes or has a quantity";
                    case VALUE ->
                        first.list() != null
                                ? "the items listed in " + first.column()
                                : shape instanceof BasketLayout.ByItem
                                        ? "the values of " + first.column()
                                        : "its cells";
                };
        if (!(shape instanceof BasketLayout.ByItem byItem)) {
            return Optional.of("Each row is a basket of " + content + ending);
        }
        String times = String.join(" and ", byItem.times());
        if (baskets.areSequences()) {
            return Optional.of("Each " + byItem.id() + " is a sequence of " + content + ", by "
                            + (!times.isEmpty()
                                    ? times
                                    : byItem.item().list() != null ? "their order" : "the order of the rows")
                            + ending)
                    .filter(sentence -> !byItem.id().equals(ItemColumns.SEQUENCE));
        }
        return Optional.of("Each " + byItem.id() + (times.isEmpty() ? "" : " and " + times) + " is a basket of "
                        + content + ending)
                .filter(sentence -> !byItem.equals(new BasketLayout.ByItem(ItemColumns.BASKET, ItemColumns.ITEM)));
    }

    /** Continues a sentence such as "12 itemsets". */
    String scope() {
        return (minCount > 0 ? String.format(Locale.ROOT, " in at least %,d of ", minCount) : " of ") + size();
    }

    String size() {
        return Wording.count(baskets.size(), unit)
                + (baskets.empty() > 0 ? String.format(Locale.ROOT, " (%,d empty)", baskets.empty()) : "");
    }

    /** Says how to get what a list of findings lacks. */
    void close(Shortlist<?> list, String noun, Result.Builder result) {
        if (list.shown().isEmpty() && baskets.highestCount() < minCount) {
            hint("", result);
        } else {
            list.close(noun, result);
        }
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

package org.adit.server.service.patterns;

import java.util.List;
import java.util.Locale;
import org.adit.protocol.Wording;
import org.adit.protocol.result.Field;
import org.adit.protocol.result.Result;
import org.adit.protocol.result.Rows;
import org.adit.server.mining.patterns.sequences.TestedOrder;
import org.adit.server.present.CellFormatter;
import org.adit.server.service.report.Report;

/** Words what sequences finds. */
final class SequenceReport {
    private static final int FEW_SEQUENCES = 30;

    private SequenceReport() {}

    static Result of(SequenceFindings findings) {
        return switch (findings) {
            case SequenceFindings.FoundSequences found -> ofFrequent(found);
            case SequenceFindings.TestedOrders found -> ofTested(found);
        };
    }

    private static Result ofFrequent(SequenceFindings.FoundSequences found) {
        Result.Builder result = Result.builder();
        PatternReport common = new PatternReport(found.sequences(), found.minCount());
        common.introduce(result);
        found.listing().introduce(found.page(), "pattern", common.scope(), "the most frequent first", result);
        if (found.page().isEmpty()) {
            common.hint("", result);
        }
        if (!found.listing().listsRows()) {
            return result.build();
        }
        return result.field("sequence", Field.Style.ITEMS)
                .field("count", Field.Style.COUNT)
                .field("support", Field.Style.PERCENT)
                .build(Rows.map(
                        found.page().from(found.all()),
                        pattern -> Rows.of(
                                pattern.names(found.names()),
                                (long) pattern.count(),
                                (double) pattern.count() / found.sequences().size())));
    }

    private static Result ofTested(SequenceFindings.TestedOrders found) {
        Result.Builder result = Result.builder();
        Shortlist<TestedOrder> list = found.list();
        PatternReport common = new PatternReport(found.sequences(), found.minCount());
        common.introduce(result);
        boolean isListed = list.listing().listsRows();
        if (isListed && !list.shown().isEmpty()) {
            result.headline(sentence(list.shown().getFirst(), found.names()))
                    .footnote(
                            "confidence: of the sequences that get to the last but one item, the share that go on to the last.")
                    .footnote("reversed: the sequences that hold the items in the opposite order.")
                    .footnote("p: against sequences in random order, allowing for all the orders that were tried.");
        }
        list.introduce("order", common.size(), "the clearest first", result);
        if (found.isCapped()) {
            result.footnote("Only items in at least " + Wording.count(found.minCount(), "sequence")
                    + " were tried, as the rarer ones are too many.");
        }
        if (list.shown().isEmpty() && found.sequences().size() < FEW_SEQUENCES) {
            result.footnote(
                    "Each sequence counts once, however long it is, and so few can hardly give a finding. If they have sessions, name those in --id.");
        }
        common.close(list, "pattern", result);
        if (isListed) {
            Report<TestedOrder> report = new Report<TestedOrder>(result)
                    .field(
                            "sequence",
                            Field.Style.ITEMS,
                            order -> order.items().stream()
                                    .map(item -> List.of(found.names().get(item)))
                                    .toList())
                    .field("count", Field.Style.COUNT, order -> (long) order.count())
                    .field(
                            "support",
                            Field.Style.PERCENT,
                            order -> (double) order.count() / found.sequences().size())
                    .field("confidence", Field.Style.PERCENT, TestedOrder::confidence)
                    .field("reversed", Field.Style.COUNT, order -> (long) order.reversed())
                    .field("p_value", "p", Field.Style.P_VALUE, order -> Math.exp(order.logP()));
            list.shown().forEach(report::add);
        }
        return result.build();
    }

    /** Such as "Of the 140 sequences with grill, 89 (63.6%) go on to charcoal. The opposite order is in 12 sequences." */
    private static String sentence(TestedOrder order, List<String> names) {
        List<String> items = order.items().stream().map(names::get).toList();
        return String.format(
                Locale.ROOT,
                "Of the %s with %s, %,d (%s) go on to %s. The opposite order is in %s.",
                Wording.count(order.started(), "sequence"),
                String.join(" and then ", items.subList(0, items.size() - 1)),
                order.count(),
                CellFormatter.percent(order.confidence()),
                items.getLast(),
                order.reversed() == 0 ? "none" : Wording.count(order.reversed(), "sequence"));
    }
}

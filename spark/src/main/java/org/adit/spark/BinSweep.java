package org.adit.spark;

import java.util.ArrayList;
import java.util.List;
import org.adit.protocol.Value;
import org.adit.protocol.primitives.Bins;
import org.adit.server.ingest.encode.QuantileBinner;

/**
 * One pass of a {@link QuantileBinner} over a column's spans. A span that lies inside one bin is passed as a whole. One
 * in which a bin may start is <em>unclear</em>: the pass goes on as if its values were equally frequent, which shows
 * about where the later bins start. So one pass names the spans to split for all bins, and the first pass without an
 * unclear span has the exact bins.
 */
final class BinSweep {
    private final QuantileBinner binner;
    private final List<Bins.Range> bins = new ArrayList<>();
    private final List<Span> unclear = new ArrayList<>();

    private BinSweep(long values, long rows) {
        binner = new QuantileBinner(values, rows);
    }

    static BinSweep over(List<Span> spans) {
        BinSweep sweep = new BinSweep(
                spans.stream().mapToLong(Span::size).sum(),
                spans.stream().mapToLong(span -> span.sum(0)).sum());
        spans.forEach(sweep::add);
        return sweep;
    }

    /** The bins of a column whose values are all at hand. */
    static Bins binsOf(Page page) {
        ValueTable values = page.slice(0, page.size());
        BinSweep sweep =
                new BinSweep(page.size(), page.summarize(0, page.size(), 1).amount(0, 0));
        for (int at = 0; at < values.size(); at++) {
            sweep.add(values.value(at), values.amount(0, at));
        }
        return sweep.bins();
    }

    private void add(Span span) {
        if (span.size() == 1) {
            add(span.low(), span.sum(0));
        } else if (!binner.continuesBin(span.size(), span.sum(0))) {
            unclear.add(span);
            guess(span.size(), span.sum(0));
        } else {
            extend(span.high(), span.peak(0));
        }
    }

    private void add(Value value, long rows) {
        if (binner.startsBin(rows)) {
            bins.add(new Bins.Range(value, value, rows));
        } else {
            extend(value, rows);
        }
    }

    private void extend(Value high, long peak) {
        if (unclear.isEmpty()) {
            Bins.Range last = bins.removeLast();
            bins.add(new Bins.Range(last.low(), high, Math.max(last.maxRowsPerValue(), peak)));
        }
    }

    private void guess(int values, long rows) {
        if (values == 1) {
            binner.startsBin(rows);
        } else if (!binner.continuesBin(values, rows)) {
            int half = values / 2;
            long rowsOfHalf = rows / values * half + rows % values * half / values;
            guess(half, rowsOfHalf);
            guess(values - half, rows - rowsOfHalf);
        }
    }

    List<Span> unclear() {
        return unclear;
    }

    /** Valid only if no span is unclear. */
    Bins bins() {
        return new Bins(bins);
    }
}

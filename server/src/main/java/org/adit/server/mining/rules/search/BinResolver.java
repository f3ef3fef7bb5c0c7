package org.adit.server.mining.rules.search;

import java.util.Collection;
import java.util.List;
import java.util.function.IntPredicate;
import org.adit.protocol.primitives.BinReader;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.ValueCounts;
import org.adit.protocol.primitives.ValueRun;
import org.adit.server.mining.rules.search.ColumnExtender.UnresolvedBin;

/** Hands opened bins to the extenders that wait for them. */
final class BinResolver implements BinReader {
    private final List<List<UnresolvedBin>> byRequest;

    BinResolver(Collection<List<UnresolvedBin>> byRequest) {
        this.byRequest = List.copyOf(byRequest);
    }

    @Override
    public void read(int request, Histogram around, ValueCounts values) {
        byRequest.get(request).forEach(bin -> bin.owner().resolve(bin, around, values));
    }

    /** A run is dropped only if no extender needs it, so each counts its hypotheses once. */
    @Override
    public IntPredicate needs(int request, List<ValueRun> runs) {
        List<UnresolvedBin> waiting = byRequest.get(request);
        waiting.forEach(bin -> bin.owner().preview(bin, runs));
        return index -> {
            ValueRun run = runs.get(index);
            if (waiting.stream().anyMatch(bin -> bin.owner().needs(bin, run))) {
                return true;
            }
            waiting.forEach(bin -> bin.owner().skip(bin, run));
            return false;
        };
    }
}

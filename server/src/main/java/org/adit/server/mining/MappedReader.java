package org.adit.server.mining;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import org.adit.protocol.primitives.BinReader;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.ValueCounts;
import org.adit.protocol.primitives.ValueRun;

/** Shows a reader other lanes than those that were counted. */
public record MappedReader(BinReader reader, UnaryOperator<Histogram> mapping) implements BinReader {
    @Override
    public void read(int request, Histogram around, ValueCounts values) {
        reader.read(
                request, mapping.apply(around), new ValueCounts(mapping.apply(values.histogram()), values.values()));
    }

    @Override
    public IntPredicate needs(int request, List<ValueRun> runs) {
        return reader.needs(
                request,
                runs.stream()
                        .map(run -> new ValueRun(run.low(), run.high(), run.values(), mapping.apply(run.amounts())))
                        .toList());
    }
}

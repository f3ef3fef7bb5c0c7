package org.adit.server.mining.compare;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.primitives.BinRequest;
import org.adit.protocol.primitives.Lane;
import org.adit.protocol.primitives.Lanes;
import org.adit.protocol.primitives.Primitives;
import org.adit.protocol.primitives.ValueRun;
import org.adit.server.engine.Engine;
import org.adit.server.mining.Figures;
import org.adit.server.mining.RunningFigures;
import org.adit.server.runtime.MemoryBudget;
import org.adit.server.storage.Table;
import org.adit.server.storage.TestTables;
import org.adit.server.testing.FewValuesAtOnce;
import org.adit.server.testing.Model;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PartedPrimitivesTest {
    /** Each value that a reader gets, with its figures and those of the bin's lower and higher values. */
    private static Map<Value, List<Figures>> read(Primitives data, List<Cover> parts, List<BinRequest> requests) {
        PartedPrimitives parted = new PartedPrimitives(data, parts, Lanes.of(Lane.sum("age", Value.of(0), 0)));
        Map<Value, List<Figures>> found = new ConcurrentHashMap<>();
        parted.readBins(requests, parted.placeholder(), (request, around, values) -> {
            RunningFigures below = new RunningFigures(Figures.ofBin(around, ValueRun.BELOW));
            RunningFigures above =
                    new RunningFigures(Figures.ofAllBins(values.histogram())).addBin(around, ValueRun.ABOVE);
            for (int at = 0; at < values.size(); at++) {
                Figures own = Figures.ofBin(values.histogram(), at);
                assertThat(found.put(
                                values.value(at),
                                List.of(
                                        Figures.of(request),
                                        below.snapshot(),
                                        own,
                                        above.subtract(own).snapshot())))
                        .isNull();
                below.add(own);
            }
        });
        return found;
    }

    /** Sixteen parts have more lanes than one call takes. */
    @ParameterizedTest
    @CsvSource({"2, 4", "16, 128", "16, 4000"})
    void largeBinsComeInPartsWithAnyNumberOfLanes(int partCount, int limit) throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        List<Cover> parts = IntStream.range(0, partCount)
                .mapToObj(age -> Cover.select(Condition.of("age", Operator.EQUAL, Value.of(age))))
                .toList();
        List<BinRequest> requests = IntStream.range(5, 25)
                .mapToObj(bin -> new BinRequest(Cover.ALL, "serial", bin))
                .toList();
        try (Table table = TestTables.store(Model.random(random, 30_000), random)) {
            Engine engine = new Engine(table, TestTables.WORKERS, MemoryBudget.standard());
            FewValuesAtOnce few = new FewValuesAtOnce(engine, limit);
            assertThat(read(few.primitives(), parts, requests))
                    .hasSizeGreaterThan(40)
                    .isEqualTo(read(engine, parts, requests));
            assertThat(few.most()).isLessThanOrEqualTo(limit);
        }
    }
}

package org.adit.server.mining.patterns.itemsets;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigInteger;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Reporter;
import org.adit.server.mining.patterns.baskets.Baskets;
import org.adit.server.mining.patterns.baskets.Constraints;
import org.adit.server.mining.patterns.baskets.MiningContext;
import org.adit.server.mining.patterns.baskets.SetFilter;
import org.adit.server.mining.patterns.baskets.Taxonomy;
import org.adit.server.runtime.MemoryBudget;
import org.adit.server.runtime.Workers;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class SearchMemoryTest {
    private static final int ITEMS = 30;
    private static final int BASKETS = 20_000;
    /** A mask and a weight. */
    private static final int BYTES_PER_BASKET = 12;

    private final MemoryBudget budget = new MemoryBudget(64 << 20);
    private final Workers workers = new Workers(1);

    @AfterEach
    void stop() {
        workers.close();
    }

    /** Baskets that hold half of the items at random, so that hardly any merge. */
    private ItemsetMiner denseMiner() {
        SplittableRandom random = new SplittableRandom(1);
        Baskets baskets = Baskets.of(
                IntStream.range(0, ITEMS).mapToObj(String::valueOf).toList(),
                IntStream.rangeClosed(0, BASKETS).map(basket -> basket * ITEMS).toArray(),
                IntStream.range(0, BASKETS * ITEMS)
                        .map(entry -> random.nextBoolean() ? -1 : entry % ITEMS)
                        .toArray(),
                Taxonomy.NONE,
                budget);
        return new ItemsetMiner(
                baskets,
                Kind.FREQUENT,
                BASKETS / 10,
                new SetFilter(Constraints.NONE, Taxonomy.NONE, baskets.names()),
                new MiningContext(workers, budget, Reporter.SILENT, release -> {}));
    }

    @Test
    void aDenseSearchReservesItsLevelsOnceHoweverOftenItRuns() {
        ItemsetMiner miner = denseMiner();
        long before = budget.lease().reserved();

        // An eighth of the baskets hold any three items, and a sixteenth any four.
        assertThat(miner.count(Itemsets.NO_LIMIT)).contains(BigInteger.valueOf(30 + 435 + 4060));
        long after = budget.lease().reserved();
        // Half of the baskets are selected, and are copied to the first level.
        assertThat(after - before).isGreaterThan((long) BASKETS * BYTES_PER_BASKET);

        miner.count(Itemsets.NO_LIMIT);
        assertThat(miner.each()).hasSize(4525);
        assertThat(budget.lease().reserved()).isEqualTo(after);
    }

    @Test
    void aDenseSearchIsRefusedIfItsLevelsDoNotFit() {
        ItemsetMiner miner = denseMiner();
        budget.reserve(budget.bytes() - budget.lease().reserved() - BASKETS, "others");

        assertThatThrownBy(() -> miner.count(Itemsets.NO_LIMIT))
                .isInstanceOfSatisfying(
                        AditException.class, e -> assertThat(e.code()).isEqualTo(ErrorCode.OUT_OF_MEMORY));
        assertThatThrownBy(() -> miner.each().forEach(set -> {}))
                .isInstanceOfSatisfying(
                        AditException.class, e -> assertThat(e.code()).isEqualTo(ErrorCode.OUT_OF_MEMORY));
    }
}

package org.adit.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.adit.server.storage.Table;
import org.junit.jupiter.api.Test;

class BasketsSuiteTest {
    @Test
    void aditAndItsPeersFindTheSameSets() throws Exception {
        SplittableRandom random = new SplittableRandom(1);
        List<String> lines = Stream.generate(
                        () -> random.ints(7, 0, 14).mapToObj(Integer::toString).collect(Collectors.joining(" ")))
                .limit(400)
                .toList();
        int[][] baskets = BasketsSuite.parse(lines);
        try (Bench bench = new Bench(2, 1, false);
                Table table = bench.load(Files.write(bench.folder.resolve("random.dat"), lines));
                KWayJoin join = new KWayJoin(baskets, 2)) {
            List<Long> found = BasketsSuite.onAdit(bench, table, 8);

            assertThat(found.getFirst()).isGreaterThan(500);
            assertThat(found)
                    .isEqualTo(BasketsSuite.onSmile(baskets, 8))
                    .isEqualTo(join.mine(8))
                    .isNotEqualTo(join.mine(9));
        }
    }
}

package org.adit.server.mining.compare;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.adit.protocol.Value;
import org.adit.server.mining.Figures;
import org.adit.server.mining.compare.WindowFit.Stretch;

/** The search in one pass, against trying every place in a list. */
class EdgeSearchTest {
    /** Coarse, so that many places tie, and without a score for some. */
    private static double score(Figures group, Figures others) {
        return group.rows() % 5 == 0 ? Double.NaN : (group.amount(1) - others.amount(1)) % 7;
    }

    private static double clearness(List<Stretch> window) {
        return Math.abs(score(
                window.stream().map(Stretch::group).reduce(Figures.zero(2), Figures::plus),
                window.stream().map(Stretch::others).reduce(Figures.zero(2), Figures::plus)));
    }

    /** The first of the places with the highest score, or the first of all if none has one. */
    private static int best(IntStream places, IntFunction<List<Stretch>> window) {
        List<Integer> all = places.boxed().toList();
        return all.stream()
                .filter(place -> !Double.isNaN(clearness(window.apply(place))))
                .min(Comparator.comparingDouble(place -> -clearness(window.apply(place))))
                .orElse(all.getFirst());
    }

    @Property(tries = 500, seed = "1")
    void findsTheBestStartAndThenTheBestEnd(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        List<Stretch> all = IntStream.range(0, random.nextInt(3, 30))
                .mapToObj(at -> new Stretch(
                        Value.of(2L * at),
                        Value.of(2L * at + 1),
                        random.nextBoolean() ? Figures.zero(2) : Figures.of(random.nextInt(1, 6), random.nextInt(4)),
                        Figures.of(1, random.nextInt(3))))
                .toList();
        int size = all.size();
        int roughEnd = random.nextInt(2, size);
        boolean starts = random.nextBoolean();
        boolean waits = random.nextBoolean();
        WindowFit fit = new WindowFit(EdgeSearchTest::score, List.of(Figures.zero(2), Figures.zero(2)), 1, 1, false);
        EdgeSearch search = new EdgeSearch(fit, all.subList(0, roughEnd), starts, waits);
        IntStream.range(0, size).forEach(at -> search.add(all.get(at), at < roughEnd));

        int from = starts ? Math.max(1, best(IntStream.range(0, roughEnd), at -> all.subList(at, roughEnd))) : 0;
        while (starts && waits && from < roughEnd - 1 && all.get(from).group().rows() == 0) {
            from++;
        }
        int start = from;
        int end = best(IntStream.iterate(size - 1, at -> at > start, at -> at - 1), at -> all.subList(start, at));
        if (starts) {
            assertThat(search.start()).isEqualTo(edgeBefore(start));
        }
        assertThat(search.end()).isEqualTo(edgeBefore(end));
    }

    private static EdgeSearch.Edge edgeBefore(int stretch) {
        return new EdgeSearch.Edge(Value.of(2L * stretch - 1), Value.of(2L * stretch));
    }
}

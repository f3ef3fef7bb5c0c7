package org.adit.server.ingest.dictionary;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.adit.protocol.ColumnType;
import org.adit.protocol.Value;
import org.adit.server.storage.Codes;
import org.adit.server.storage.Dictionary;
import org.adit.server.storage.Disk;
import org.adit.server.storage.Scratch;

class NumberRankerTest {
    private static final List<Double> OUTLIERS =
            List.of(-0.0, 0.1 + 0.2, 1e-15, 1e-300, 999_999_999_999.999, 1e15, 1e300, Double.NEGATIVE_INFINITY);

    private static Value.Numeric draw(SplittableRandom random, long centre, long spread, int digits) {
        long units = centre + random.nextLong(-spread, spread + 1);
        return digits == 0
                ? Value.of(units)
                : Value.of(Double.parseDouble(units + "e-" + random.nextInt(digits - 1, digits + 1)));
    }

    @Property(seed = "1", tries = 1000)
    void codesAreThePositionsAmongTheSortedValues(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int digits = random.nextBoolean() ? 0 : random.nextInt(1, 18);
        long centre = random.nextBoolean() ? 0 : random.nextLong() >> random.nextInt(digits == 0 ? 0 : 11, 64);
        long spread = 1L << random.nextInt(random.nextBoolean() ? 12 : digits == 0 ? 62 : 50);
        List<Value.Numeric> cells = IntStream.range(0, random.nextInt(400))
                .mapToObj(i -> digits > 0 && random.nextInt(1000) == 0
                        ? Value.of(OUTLIERS.get(random.nextInt(OUTLIERS.size())))
                        : draw(random, centre, spread, digits))
                .toList();
        try (Scratch scratch = new Scratch(Disk.LOCAL, Path.of("unused"), Long.MAX_VALUE)) {
            NumberRanker ranker = new NumberRanker(new KeySorter(cells.size(), scratch));
            for (int entry = 0; entry < cells.size(); entry++) {
                if (cells.get(entry) instanceof Value.Whole whole) {
                    ranker.addWhole(whole.number(), entry);
                } else {
                    ranker.addFraction(cells.get(entry).toDouble(), entry);
                }
            }
            Codes codeOfEntry = Codes.allocate(Integer.BYTES, cells.size(), scratch);
            Dictionary dictionary = ranker.rank(ColumnType.NUMBER, codeOfEntry, scratch);
            int[] codes = new int[cells.size()];
            codeOfEntry.read(0, codes, codes.length);

            assertThat(IntStream.rangeClosed(1, dictionary.size()).mapToObj(dictionary::number))
                    .containsExactlyElementsOf(
                            cells.stream().distinct().sorted().toList());
            assertThat(IntStream.of(codes).mapToObj(dictionary::number)).containsExactlyElementsOf(cells);
        }
    }
}

package org.adit.server.service.patterns;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.adit.server.ingest.source.Input;
import org.adit.server.ingest.text.BasketGuess;
import org.adit.server.mining.patterns.baskets.Taxonomy;
import org.adit.server.runtime.MemoryBudget;
import org.adit.server.runtime.Workers;
import org.adit.server.testing.Run;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The direct reader against the table, which a file of another name goes through. */
class FimiFileTest {
    @TempDir
    Path home;

    private static String lines(int count, String separator, String end) {
        SplittableRandom random = new SplittableRandom(count);
        return Stream.generate(() -> random.ints(random.nextInt(1, 7), 0, 12)
                                .mapToObj(item -> Long.toString((long) Math.pow(item, 8.5)))
                                .collect(Collectors.joining(separator))
                        + end)
                .limit(count)
                .collect(Collectors.joining());
    }

    static Stream<Arguments> texts() {
        String few = lines(30, " ", "\n");
        String many = lines(8000, " ", "\n");
        return Stream.concat(
                Stream.of(few, many.strip(), lines(8001, " \t ", " \r\n"), "\n \n" + few + "\n\t\n", "1 1 1\n2 2\n")
                        .map(text -> Arguments.of(true, text)),
                Stream.of(
                                "",
                                "1 1\n1 1\n",
                                "1\n2\n1\n",
                                few + "\n" + few,
                                lines(30, " ", "\r"),
                                lines(40, "\t", "\n"),
                                "# note\n" + few,
                                many + "?\n",
                                many + "01 1\n",
                                many + "4294967297 1\n",
                                many + "1 -1 -2\n",
                                "1 10 2 3 4\n1 15 3 1 2 3\n".repeat(20))
                        .map(text -> Arguments.of(false, text)));
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("texts")
    void answersAsTheTableDoes(boolean isPlain, String text) throws IOException {
        Path direct = Files.writeString(home.resolve("shop.dat"), text);
        Path other = Files.writeString(home.resolve("shop.dat.copy"), text);
        try (Input input = Input.ofFile("shop.dat", direct);
                Workers workers = new Workers(1)) {
            assertThat(FimiFile.read(
                                    input,
                                    BasketGuess.Expectation.IF_LIKELY,
                                    Taxonomy.NONE,
                                    MemoryBudget.standard(),
                                    workers.cancellation())
                            .isPresent())
                    .isEqualTo(isPlain);
        }
        for (String option : List.of("--max-length=3", "--layout=baskets", "--layout=long", "--layout=table")) {
            assertThat(withoutAdvice(answer(direct, option)))
                    .as(option)
                    .isEqualTo(withoutAdvice(answer(other, option)));
        }
    }

    private String answer(Path file, String option) {
        return Run.of(home, "itemsets", file, "--min-count=1", "--format=json", option)
                .toString()
                .replace(".dat.copy", ".dat");
    }

    /** What an empty file is said to need depends on its name. */
    private static String withoutAdvice(String answer) {
        return answer.replaceFirst("is empty; it needs .*", "is empty");
    }
}

package org.adit.server.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.server.testing.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What an answer says of a target that is an expression. */
class TargetNotesTest extends FolderCommands {
    /** The model is wrong only for birds, and the shop sells late, slowly and dearly. */
    private Path rows() {
        Random random = new Random(1);
        return write(
                "t.csv",
                IntStream.range(0, 900)
                        .mapToObj(at -> {
                            String label = new String[] {"bird", "cat", "dog"}[at % 3];
                            boolean isShop = random.nextBoolean();
                            return "%d,%s,%s,%s,%b,%d,%d,10:00,%d:%02d\n"
                                    .formatted(
                                            at / 2,
                                            label,
                                            at % 3 == 0 && random.nextBoolean() ? "cat" : label,
                                            isShop ? "shop" : "web",
                                            random.nextDouble() < (isShop ? 0.5 : 0.1),
                                            random.nextInt(500, 900) * (isShop ? 2 : 1),
                                            random.nextInt(20, 40),
                                            isShop ? 15 : 11,
                                            random.nextInt(60));
                        })
                        .collect(Collectors.joining(
                                "", "customer_id,label,prediction,channel,late,price,area,start,end\n", "")));
    }

    private String answer(String verb, Object... options) {
        Run run = Run.of(
                home, Stream.concat(Stream.of(verb, rows()), Stream.of(options)).toArray());
        return (run.errors() + run.output()).replace('\n', ' ');
    }

    @Test
    void theInputsOfATargetAreNamedAndCanBeRequired() {
        assertThat(answer("rules", "--target", "label != prediction"))
                .contains("Found no group", "made of them: label, prediction. To use one, name it in --require");
        assertThat(answer("rules", "--target", "label != prediction", "--require", "label"))
                .contains("label = 'bird'   300");
        assertThat(answer("tree", "--target", "label != prediction")).contains("as the target: label, prediction.");
        assertThat(answer("rules", "--target", "price > 800", "--require", "price"))
                .contains("cannot use a column of its target");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "end - start | end - start is in days | is in hours",
                "price - area | of the total price - area | in days",
                "price / area | of all rows, with a mean of | the total price",
                "avg(late) | of the rows with late = 'true' | if(",
                "sum(late)/sum(1) | of the rows with late in | the total 1",
                "percentile(price, 95) | p95(x) | split_part",
                "late | share: customer_id | Compared by value"
            })
    void anAnswerIsInTheAnalystsWords(String target, String said, String unsaid) {
        assertThat(answer("rules", "--target", target)).contains(said).doesNotContain(unsaid);
    }

    @Test
    void whatWasStoredWithAJoinAsksForItAgain() {
        Path fees = write("fees.csv", "channel,fee\nshop,1\nweb,2\n");
        for (String verb : new String[] {"rules", "tree"}) {
            assertThat(answer(verb, "--target", "late", "--join", fees, "--on", "channel", "--as", verb + "1"))
                    .contains("FILE --join SOURCE --on KEY");
        }
    }
}

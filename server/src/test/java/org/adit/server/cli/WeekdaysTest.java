package org.adit.server.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.adit.server.testing.Run;
import org.junit.jupiter.api.Test;

/** When the weekday of a date is searched, and the advice where it is not. */
class WeekdaysTest extends FolderCommands {
    /** Twenty tickets a day, which take longer and come back more often at weekends. */
    private Path tickets() {
        Random random = new Random(9);
        return write(
                "tickets.csv",
                IntStream.range(0, 4000)
                        .mapToObj(at -> {
                            LocalDate day = LocalDate.of(2024, 1, 1).plusDays(at / 20);
                            boolean isWeekend = day.getDayOfWeek().getValue() > 5;
                            return "%s,%s,q%d,%d,%d\n"
                                    .formatted(
                                            day,
                                            day.plusDays(random.nextInt(isWeekend ? 12 : 5)),
                                            random.nextInt(3),
                                            random.nextDouble() < (isWeekend ? 0.3 : 0.1) ? 1 : 0,
                                            isWeekend ? 1 : 0);
                        })
                        .collect(Collectors.joining("", "day,closed,queue,back,off\n", "")));
    }

    @Test
    void theWeekdayOfAUnitIsSearched() {
        assertThat(json("rules", tickets(), "--target", "back=1", "--unit", "day", "--ignore", "closed,off")
                        .get("rows")
                        .valueStream()
                        .map(row -> row.get("rule").asString()))
                .containsExactly("weekday(day) in ('sat', 'sun')");
    }

    @Test
    void aDurationSaysHowToTryTheWeekdayOfItsStart() {
        assertThat(Run.of(home, "rules", tickets(), "--target", "closed - day", "--ignore", "off,back")
                        .output()
                        .replace('\n', ' '))
                .contains("--derive 'weekday = weekday(day)' --require weekday");
        assertThat(Run.of(
                                home,
                                "rules",
                                tickets(),
                                "--target",
                                "closed - day",
                                "--ignore",
                                "off,back",
                                "--derive",
                                "weekday = weekday(day)",
                                "--require",
                                "weekday")
                        .output())
                .contains("weekday in ('sat', 'sun')")
                .doesNotContain("No part of");
    }

    @Test
    void adviceOnDatesCanBeFollowed() {
        assertThat(Run.of(home, "rules", tickets(), "--target", "off=1", "--ignore", "closed")
                        .errors())
                .contains("given away by day;");
        String advice = Run.of(home, "tree", tickets(), "--target", "queue", "--columns", "day")
                .output()
                .replace('\n', ' ')
                .replaceFirst(".*--derive '([^']*)'.*", "$1");
        assertThat(Run.of(home, "tree", tickets(), "--target", "queue", "--derive", advice)
                        .output())
                .contains("A tree for queue");
    }
}

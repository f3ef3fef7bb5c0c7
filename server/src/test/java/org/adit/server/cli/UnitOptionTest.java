package org.adit.server.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.adit.server.testing.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Rows that belong to one unit, and when --unit is suggested. */
class UnitOptionTest extends SaleCommands {
    @ParameterizedTest
    @MethodSource("targets")
    void copiesOfARowAreOneUnit(String target) {
        List<Sale> sales = sales(5, 600, false).stream()
                .flatMap(sale -> Collections.nCopies(1 + 8 * sale.n(), sale).stream())
                .toList();
        Path file = write("t.csv", sales);

        assertThat(json("rules", file, "--target", target, "--columns", "g,x").get("rows"))
                .isNotEmpty();
        assertThat(json("rules", file, "--target", target, "--columns", "g,x,id", "--unit", "id")
                        .get("rows"))
                .isEmpty();
    }

    @Test
    void unitsAreSuggestedAndKeepARealGroup() {
        Path file = write(
                "t.csv",
                sales(6, 1500, true).stream()
                        .flatMap(sale -> Collections.nCopies(1 + 3 * sale.n(), sale).stream())
                        .toList());
        Run withUnits = Run.of(
                home,
                "rules",
                file,
                "--target",
                "y=1",
                "--columns",
                "g,x",
                "--unit",
                "id",
                "--holdout",
                "--permutations",
                19);

        assertThat(Run.of(home, "rules", file, "--target", "y=1", "--columns", "g,x")
                        .errors())
                .contains("give --unit id");
        assertThat(withUnits.errors()).isEmpty();
        assertThat(withUnits.output()).contains("g = 'g1' and x >= ");
        assertThat(Run.of(home, "rules", write("once.csv", sales(6, 1500, true)), "--target", "y=1")
                        .errors())
                .doesNotContain("--unit");
    }

    @ParameterizedTest
    @ValueSource(strings = {"rules --target sum(a)/sum(b)", "rules --target y=1 --weight n", "tree --target y"})
    void unitsAreSuggestedForEveryKindOfSearch(String command) {
        Path file = write(
                "t.csv",
                sales(1, 300, false).stream()
                        .flatMap(sale -> Collections.nCopies(6, sale).stream())
                        .toList());
        List<Object> words = Stream.concat(
                        Stream.of((Object[]) command.split(" ")), Stream.of(file, "--columns", "g,x"))
                .toList();

        assertThat(Run.of(home, words.toArray()).errors()).contains("give --unit id");
        assertThat(json(Stream.concat(words.stream(), Stream.of("--unit", "id")).toArray())
                        .get("rows"))
                .hasSize(command.startsWith("tree") ? 1 : 0);
    }

    @Test
    void aNumberWithAnyNameIsSuggestedAsTheUnitButAMeasurementIsNot() {
        List<Sale> sales = sales(8, 600, false).stream()
                .flatMap(sale -> Collections.nCopies(6, sale).stream())
                .toList();
        Path file = write(
                "t.csv",
                sales.stream()
                        .map(s -> s.x() + "," + (1000 + 7 * s.id()) + "," + s.y() + "," + (s.x() > 600 ? 1 : 0) + "\n")
                        .collect(Collectors.joining("", "income,patient,y,rich\n", "")));

        assertThat(Run.of(home, "rules", file, "--target", "y=1").errors()).contains("give --unit patient");
        assertThat(Run.of(home, "rules", file, "--target", "rich=1", "--ignore", "patient")
                        .errors())
                .contains("given away by income")
                .doesNotContain("--unit");
    }

    @Test
    void fewUnitsGetAWarning() {
        assertThat(Run.of(home, "rules", write("t.csv", sales(1, 500, true)), "--target", "y=1", "--unit", "g")
                        .errors())
                .contains("the unit g has only 4 values");
    }
}

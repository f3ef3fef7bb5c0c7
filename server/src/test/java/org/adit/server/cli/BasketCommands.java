package org.adit.server.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.adit.server.testing.Run;
import tools.jackson.databind.JsonNode;

abstract class BasketCommands extends FolderCommands {
    /** The lines of the CSV below its header, without the supports. */
    List<String> sets(Object... arguments) {
        Run run = Run.of(
                home,
                Stream.of(List.of("itemsets"), List.of(arguments), List.of("--format", "csv"))
                        .flatMap(List::stream)
                        .toArray());
        assertThat(run.status()).as(run.errors()).isZero();
        return run.output()
                .lines()
                .skip(1)
                .map(line -> line.replaceFirst("^\"(.*)\",(\\d+),[^,]*$", "$1 $2"))
                .toList();
    }

    JsonNode summary(Object... arguments) {
        return json(arguments).get("summary");
    }
}

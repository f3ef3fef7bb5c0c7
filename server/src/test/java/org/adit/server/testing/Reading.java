package org.adit.server.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.api.Adit;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.result.Result;
import org.adit.server.embed.EmbeddedAdit;

/** A source as the command line reads it: each column's type and cells, and the warnings. */
public record Reading(Map<String, String> types, Map<String, List<String>> cells, String warnings) {
    public static Reading of(Path home, Object... arguments) {
        Run load = Run.of(
                home,
                Stream.concat(Stream.of("load", "--as", "t"), Stream.of(arguments))
                        .toArray());
        assertThat(load.status()).as(load.errors()).isZero();
        Map<String, String> types = new LinkedHashMap<>();
        Map<String, List<String>> cells = new LinkedHashMap<>();
        try (Adit adit = EmbeddedAdit.open(home.resolve("data"))) {
            Result rows = adit.export("t", Cover.ALL);
            for (ColumnInfo column : adit.describe("t")) {
                int position = types.size();
                types.put(column.name(), column.type().toString());
                cells.put(
                        column.name(),
                        rows.map(row -> Objects.toString(row.cells().get(position), "")));
            }
        }
        return new Reading(types, cells, load.errors());
    }

    public static Reading ofText(Path home, String text, Object... options) {
        return of(
                home,
                Stream.concat(Stream.of(write(home, "t.csv", text.getBytes(UTF_8))), Stream.of(options))
                        .toArray());
    }

    public static Path write(Path home, String name, byte[] content) {
        try {
            Files.createDirectories(home.resolve(name).getParent());
            return Files.write(home.resolve(name), content);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Such as "age number [3, 4]; town text [a, b]". */
    @Override
    public String toString() {
        return types.keySet().stream()
                .map(name -> name + " " + types.get(name) + " " + cells.get(name))
                .collect(Collectors.joining("; "));
    }
}

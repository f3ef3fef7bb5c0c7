package org.adit.server.cli;

import java.io.File;
import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.server.present.Format;
import org.adit.server.present.Utf8Writer;
import org.adit.server.service.PreparedVerb;
import org.adit.server.service.query.Arguments;
import org.adit.server.storage.IoFailure;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Writes a result to a file, which appears whole or stays as it was. */
final class Destination {
    private static final Map<String, Format> BY_ENDING = Map.of(
            ".csv",
            Format.CSV,
            ".json",
            Format.JSON,
            ".md",
            Format.MARKDOWN,
            ".arrow",
            Format.ARROW,
            ".feather",
            Format.ARROW,
            ".parquet",
            Format.PARQUET);

    @Option(
            names = "--output",
            paramLabel = "FILE",
            order = 80,
            description =
                    "Write the result to this file. Its ending .csv, .json, .md, .arrow, .feather or .parquet sets the format.")
    private @Nullable Path named;

    /** Null for standard output. */
    @Nullable
    Path file() {
        return String.valueOf(named).equals("-") ? null : named;
    }

    Optional<Format> format() {
        Path file = file();
        String name = String.valueOf(file).toLowerCase(Locale.ROOT);
        if (name.matches("(?s).*\\.html?")) {
            throw Arguments.bad(
                    "--output writes no web page; rules, compare, tree and associations do that with --html " + file);
        }
        if (name.matches("(?s).*\\.(xlsx|arff|jsonl|tsv|gz|zip)")) {
            throw Arguments.bad("Adit cannot write a file like " + file
                    + "; name one that ends in .csv, .json, .arrow or .parquet");
        }
        return Optional.ofNullable(BY_ENDING.get(name.substring(Math.max(0, name.lastIndexOf('.')))));
    }

    /** Refuses, before any work, files that cannot be written or that would take the place of the input or of each other. */
    void check(PreparedVerb<?, ?> verb, List<String> arguments, @Nullable Path report) {
        List<Path> targets = Stream.concat(
                        verb.documentFiles().values().stream().map(Path::of),
                        Stream.concat(Stream.ofNullable(file()), Stream.ofNullable(report)))
                .toList();
        // Rows may be rewritten in place.
        if (!targets.isEmpty() && !verb.producesData()) {
            refuseClashes(targets, Stream.concat(arguments.stream(), verb.otherSources().stream()));
        }
        targets.forEach(Destination::requireFolder);
    }

    private static void refuseClashes(List<Path> targets, Stream<String> sources) {
        Set<Path> taken = sources.map(File::new)
                .filter(File::isFile)
                .map(source -> resolved(source.toPath()))
                .collect(Collectors.toCollection(HashSet::new));
        for (Path target : targets) {
            if (!isDevice(target) && !taken.add(resolved(target))) {
                throw Arguments.bad(
                        target + " is already an input or an output of this command; write to another file");
            }
        }
    }

    private static void requireFolder(Path target) {
        Path folder = target.getParent();
        if (folder != null && !Files.isDirectory(folder)) {
            throw new AditException(
                    ErrorCode.IO, "cannot write " + target + ": there is no folder " + folder + "; create it first");
        }
    }

    /** Anything that exists and cannot be replaced by renaming, such as a pipe. */
    private static boolean isDevice(Path target) {
        return Files.exists(target) && !Files.isRegularFile(target);
    }

    private static Path resolved(Path path) {
        try {
            return path.toRealPath();
        } catch (IOException absent) {
            return path.toAbsolutePath().normalize();
        }
    }

    interface Content {
        void writeTo(Utf8Writer output) throws IOException;
    }

    static void write(Path target, Content content) {
        try {
            if (isDevice(target)) {
                writeTo(target, content);
                return;
            }
            Path real = Files.exists(target) ? target.toRealPath() : target;
            Path draft = real.resolveSibling(".adit-" + UUID.randomUUID() + ".tmp");
            if (draft.getFileSystem().equals(FileSystems.getDefault())) {
                draft.toFile().deleteOnExit();
            }
            try {
                writeTo(draft, content);
                if (Files.exists(real)
                        && real.getFileSystem().supportedFileAttributeViews().contains("posix")) {
                    Files.setPosixFilePermissions(draft, Files.getPosixFilePermissions(real));
                }
                Files.move(draft, real, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(draft);
            }
        } catch (IOException e) {
            throw IoFailure.of("write", target.toString(), e);
        }
    }

    private static void writeTo(Path file, Content content) throws IOException {
        try (Utf8Writer output = new Utf8Writer(Files.newOutputStream(file))) {
            content.writeTo(output);
        }
    }
}

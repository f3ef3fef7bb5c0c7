package org.adit.server.service.verb;

import java.io.InputStream;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Reporter;
import org.adit.protocol.TableFiles;
import org.adit.protocol.Wording;
import org.adit.server.ingest.source.Database;
import org.adit.server.ingest.source.Input;

/** The files and databases that a front end lets verbs read. */
public interface FileSource {
    String STANDARD_INPUT = "-";

    boolean has(String name);

    boolean hasFolder(String name);

    /** Whether the file may be opened more than once, unlike a pipe or an upload. */
    default boolean canReread(String name) {
        return false;
    }

    /** The names of the files that hold a folder's table, or just the name of anything else. */
    List<String> expand(String name, Reporter reporter);

    /** Fails with the reason if there is no such file, or it may not be read. */
    Input open(String name);

    /** Fails with the reason if the database may not be read. */
    Database database(String url);

    /** What messages call a file. */
    static String label(String name) {
        return name.equals(STANDARD_INPUT) ? "standard input" : name;
    }

    /** What messages call the table of these files. */
    static String label(List<String> names) {
        return label(names.getFirst())
                + (names.size() > 1 ? " with " + Wording.count(names.size() - 1, "more file") : "");
    }

    /** Windows allows no colon in a path, so a database's address is none. */
    private static Optional<Path> pathOf(String name) {
        try {
            return Optional.of(Path.of(name));
        } catch (InvalidPathException impossible) {
            return Optional.empty();
        }
    }

    /** A source's name with slashes between its folders, as partitions and uploads need. Windows takes those too. */
    static String withSlashes(String name, FileSystem system) {
        return Database.isAddress(name) ? name : name.replace(system.getSeparator(), "/");
    }

    /** Any file of this machine, and any database that it can reach. */
    static FileSource local(InputStream standardInput, Map<String, String> environment) {
        return new FileSource() {
            @Override
            public boolean has(String name) {
                return name.equals(STANDARD_INPUT)
                        || pathOf(name)
                                .filter(path -> Files.exists(path) && !Files.isDirectory(path))
                                .isPresent();
            }

            @Override
            public boolean hasFolder(String name) {
                return !name.isEmpty()
                        && !name.equals(STANDARD_INPUT)
                        && pathOf(name).filter(Files::isDirectory).isPresent();
            }

            @Override
            public boolean canReread(String name) {
                return !name.equals(STANDARD_INPUT)
                        && pathOf(name).filter(Files::isRegularFile).isPresent();
            }

            @Override
            public List<String> expand(String name, Reporter reporter) {
                return hasFolder(name) ? TableFiles.expand(name, Path.of(name), reporter) : List.of(name);
            }

            @Override
            public Input open(String name) {
                return name.equals(STANDARD_INPUT)
                        ? new Input(label(name), standardInput, 0)
                        : Input.ofFile(
                                name,
                                pathOf(name)
                                        .orElseThrow(() -> new AditException(
                                                ErrorCode.BAD_INPUT,
                                                Wording.shorten(name)
                                                        + " cannot be the name of a file here; check the path")));
            }

            @Override
            public Database database(String url) {
                return new Database(url, Database.PASSWORD_VARIABLE, environment);
            }
        };
    }
}

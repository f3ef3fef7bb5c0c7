package org.adit.server.service.verb;

import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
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

    /** Any file of this machine, and any database that it can reach. */
    static FileSource local(InputStream standardInput, Map<String, String> environment) {
        return new FileSource() {
            @Override
            public boolean has(String name) {
                return name.equals(STANDARD_INPUT)
                        || (Files.exists(Path.of(name)) && !Files.isDirectory(Path.of(name)));
            }

            @Override
            public boolean hasFolder(String name) {
                return !name.isEmpty() && !name.equals(STANDARD_INPUT) && Files.isDirectory(Path.of(name));
            }

            @Override
            public List<String> expand(String name, Reporter reporter) {
                return hasFolder(name) ? TableFiles.expand(name, Path.of(name), reporter) : List.of(name);
            }

            @Override
            public Input open(String name) {
                return name.equals(STANDARD_INPUT)
                        ? new Input(label(name), standardInput, 0)
                        : Input.ofFile(name, Path.of(name));
            }

            @Override
            public Database database(String url) {
                return new Database(url, Database.PASSWORD_VARIABLE, environment);
            }
        };
    }
}

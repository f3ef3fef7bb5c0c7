package org.adit.server.command;

import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.adit.server.load.Input;

/** The files that a door lets verbs read. */
public interface FileSource {
    String STANDARD_INPUT = "-";

    boolean has(String name);

    /** Fails with the reason if there is no such file, or it may not be read. */
    Input open(String name);

    /** What messages call a file. */
    static String label(String name) {
        return name.equals(STANDARD_INPUT) ? "standard input" : name;
    }

    /** Any file of this machine. */
    static FileSource local(InputStream standardInput) {
        return new FileSource() {
            @Override
            public boolean has(String name) {
                return name.equals(STANDARD_INPUT)
                        || (Files.exists(Path.of(name)) && !Files.isDirectory(Path.of(name)));
            }

            @Override
            public Input open(String name) {
                return name.equals(STANDARD_INPUT)
                        ? new Input(label(name), standardInput, 0)
                        : Input.ofFile(name, Path.of(name));
            }
        };
    }
}

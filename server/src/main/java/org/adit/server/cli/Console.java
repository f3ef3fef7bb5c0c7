package org.adit.server.cli;

import java.io.File;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;

/**
 * The surroundings of one run of the command line.
 *
 * @param showsProgress whether the errors stream is a terminal
 * @param isInteractive whether the input and the output both are
 */
public record Console(
        InputStream input,
        OutputStream output,
        OutputStream errors,
        boolean showsProgress,
        boolean outputIsTerminal,
        boolean isInteractive,
        Map<String, String> environment) {
    static final boolean IS_WINDOWS = File.separatorChar == '\\';

    /** Only the launcher can tell of each stream alone whether it is a terminal. */
    public static Console ofProcess() {
        return new Console(
                System.in,
                new FileOutputStream(FileDescriptor.out),
                new FileOutputStream(FileDescriptor.err),
                Boolean.getBoolean("adit.terminal.errors"),
                Boolean.getBoolean("adit.terminal.output"),
                Boolean.getBoolean("adit.terminal.output") && Boolean.getBoolean("adit.terminal.input"),
                System.getenv());
    }

    Path temporaryFolder() {
        return folder("TMPDIR").orElseGet(() -> Path.of(System.getProperty("java.io.tmpdir")));
    }

    Optional<String> token() {
        return Optional.ofNullable(environment.get("ADIT_TOKEN")).filter(token -> !token.isEmpty());
    }

    Optional<Path> folder(String variable) {
        return Optional.ofNullable(environment.get(variable))
                .filter(path -> !path.isEmpty())
                .map(Path::of);
    }
}

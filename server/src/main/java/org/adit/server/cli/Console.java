package org.adit.server.cli;

import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;

/**
 * The surroundings of one run of the command line.
 *
 * @param showsProgress whether the errors stream is a terminal
 */
public record Console(
        InputStream input,
        OutputStream output,
        OutputStream errors,
        boolean showsProgress,
        boolean outputIsTerminal,
        Map<String, String> environment) {
    Optional<Path> folder(String variable) {
        return Optional.ofNullable(environment.get(variable))
                .filter(path -> !path.isEmpty())
                .map(Path::of);
    }
}

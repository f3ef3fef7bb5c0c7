package org.adit.server.fuzz;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;

/** What {@code scripts/fuzz} hands to Jazzer. */
public final class Fuzzer {
    private static Target target;
    private static Path folder;

    private Fuzzer() {}

    public static void fuzzerInitialize(String[] arguments) {
        target = Target.valueOf(arguments[0].toUpperCase(Locale.ROOT));
        folder = Path.of(arguments[1]);
    }

    public static void fuzzerTestOneInput(byte[] bytes) throws IOException {
        target.accept(bytes, folder);
    }
}

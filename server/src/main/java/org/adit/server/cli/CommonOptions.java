package org.adit.server.cli;

import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.adit.protocol.Limits;
import org.adit.server.command.Arguments;
import org.adit.server.command.Verb;
import org.adit.server.output.Format;
import org.adit.server.runtime.MemoryBudget;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that every verb has on the command line. */
final class CommonOptions {
    private static final Pattern SIZE =
            Pattern.compile("(\\d{1,15}(?:\\.\\d{1,6})?) ?(?:([KMGT])(?:I?B)?|B)?", Pattern.CASE_INSENSITIVE);

    @Option(names = "--format", paramLabel = "FORM", order = 80, description = "table, csv or json.")
    private @Nullable Format format;

    @Option(
            names = "--data",
            paramLabel = "DIR",
            order = 81,
            description = "Where stored tables live. Default: $ADIT_DATA, or ~/.adit.")
    private @Nullable Path data;

    @Option(
            names = "--threads",
            paramLabel = "N",
            order = 82,
            description = "Default: one for each core. Results do not depend on it.")
    private int threads = Math.min(Limits.MAX_THREADS, Runtime.getRuntime().availableProcessors());

    @Option(
            names = "--memory",
            paramLabel = "SIZE",
            order = 83,
            description =
                    "Working memory, such as 512M or 4G. Default: the size of the Java heap. Results do not depend on it.")
    private @Nullable String memory;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            order = 99,
            description = "Show this help.")
    private boolean help;

    boolean wantsHelp() {
        return help;
    }

    Format format(Verb verb) {
        return format != null ? format : verb.producesData() ? Format.CSV : Format.TABLE;
    }

    Path dataFolder(Console console) {
        if (data != null) {
            return data;
        }
        Path home = console.folder("HOME").orElseGet(() -> Path.of(System.getProperty("user.home")));
        return console.folder("ADIT_DATA").orElse(home.resolve(".adit"));
    }

    int threads() {
        return (int) Arguments.inRange("--threads", threads, 1, Limits.MAX_THREADS);
    }

    MemoryBudget budget() {
        if (memory == null) {
            return MemoryBudget.standard();
        }
        Matcher size = SIZE.matcher(memory);
        double bytes = 0;
        if (size.matches()) {
            int power = size.group(2) == null ? 0 : "KMGT".indexOf(size.group(2).toUpperCase(Locale.ROOT)) + 1;
            bytes = Math.scalb(Double.parseDouble(size.group(1)), 10 * power);
        }
        if (bytes < Limits.MIN_MEMORY_BYTES) {
            throw Arguments.bad("--memory must be a size from 1M up, such as 512M or 4G, not '" + memory + "'");
        }
        return new MemoryBudget((long) bytes);
    }
}

package org.adit.server.command;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import org.adit.server.load.CsvOptions;
import org.adit.server.load.CsvReader;
import org.adit.server.load.Input;
import org.adit.server.load.ParsedTable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How to read a file. */
final class FileOptions {

    @Option(
            names = "--separator",
            paramLabel = "CHAR",
            order = 60,
            description =
                    "What separates the cells of a file, or 'tab'. Default: the comma, semicolon, tab or bar that its first lines use.")
    private @Nullable String separator;

    @Option(
            names = "--encoding",
            paramLabel = "NAME",
            order = 61,
            description = "The file's encoding, such as windows-1252. Default: UTF-8, or what a byte-order mark says.")
    private @Nullable String encoding;

    @Option(
            names = "--missing",
            paramLabel = "A,B",
            order = 62,
            description =
                    "The cells that mean 'no value', beside empty ones. Default: ? anywhere, and NA, N/A, null and NaN among numbers.")
    private @Nullable List<String> missing;

    boolean isDefault() {
        return separator == null && encoding == null && missing == null;
    }

    /** Parses a file, or standard input for {@code -}, keeping its cells in the folder. */
    ParsedTable read(String file, Context context, Path folder) {
        CsvOptions options = new CsvOptions(
                separator(),
                encoding(),
                missing == null
                        ? null
                        : missing.stream()
                                .flatMap(list -> Arguments.splitList(list).stream())
                                .toList());
        try (Input input = context.files().open(file)) {
            return CsvReader.read(input, options, context.facilities(folder));
        }
    }

    private @Nullable Character separator() {
        if (separator == null) {
            return null;
        }
        String text = separator.equalsIgnoreCase("tab") || separator.equals("\\t") ? "\t" : separator;
        if (!text.matches("[\\t -~&&[^\"]]")) {
            throw Arguments.bad(
                    "--separator must be one ASCII character other than a quote, or 'tab', not '" + separator + "'");
        }
        return text.charAt(0);
    }

    private @Nullable Charset encoding() {
        try {
            return encoding == null ? null : Charset.forName(encoding);
        } catch (IllegalArgumentException unknown) {
            throw Arguments.bad(
                    "--encoding " + encoding + " is unknown; try utf-8, utf-16le, windows-1252 or iso-8859-1");
        }
    }
}

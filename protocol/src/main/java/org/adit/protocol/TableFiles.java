package org.adit.protocol;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Picks the files of a folder or an archive that hold a table. */
public final class TableFiles {
    private static final Pattern TABLE = Pattern.compile(
            "(?is).*\\.(csv|tsv|tab|psv|txt|dat|data|arff|json|jsonl|ndjson|parquet|pq|xlsx|xlsm|gz|tgz|zip|tar)|(.*/)?part-[^/.]*");
    /** Hidden files, the markers of Spark and macOS, the lock files of Excel, and notes for people. */
    private static final Pattern BOOKKEEPING = Pattern.compile(
            "(?is)(.*/)?((\\.(?!/)|~\\$|__MACOSX/|_(SUCCESS|started|committed|temporary|delta_log|(common_)?metadata)).*|(readme|licen[cs]e)(\\.(txt|md))?)");

    private TableFiles() {}

    /** The tables among these relative paths, by name. A warning names other files, bookkeeping apart. */
    public static List<String> choose(String container, List<String> paths, Reporter reporter) {
        List<String> visible =
                paths.stream().filter(path -> !isBookkeeping(path)).sorted().toList();
        List<String> tables = visible.size() == 1
                ? visible
                : visible.stream().filter(TableFiles::isTable).toList();
        if (tables.isEmpty()) {
            throw new AditException(
                    ErrorCode.BAD_INPUT,
                    container + " holds no file that is named like a table, such as sales.csv; name the files to read");
        }
        if (tables.size() > Limits.MAX_FILES) {
            throw new AditException(
                    ErrorCode.LIMIT,
                    container + " is past the limit of " + Wording.count(Limits.MAX_FILES, "file")
                            + "; load some and append the rest");
        }
        if (tables.size() < visible.size()) {
            List<String> others =
                    visible.stream().filter(path -> !isTable(path)).toList();
            reporter.warn(container + ": left out " + Wording.list(others, others.size())
                    + ", not named like a table; name a file to read it");
        }
        return tables;
    }

    public static boolean isTable(String path) {
        return TABLE.matcher(path).matches();
    }

    public static boolean isBookkeeping(String path) {
        return BOOKKEEPING.matcher(path).matches();
    }

    /** The name itself if the path is no folder, or else the name with the path of each table inside it. */
    public static List<String> expand(String name, Path path, Reporter reporter) {
        if (!Files.isDirectory(path)) {
            return List.of(name);
        }
        try {
            Path root = path.toRealPath();
            try (Stream<Path> files = Files.walk(root)) {
                List<String> inside = files.filter(Files::isRegularFile)
                        .map(file -> root.relativize(file).toString())
                        .toList();
                return choose(name, inside, reporter).stream()
                        .map(file -> prefixOf(name) + file)
                        .toList();
            }
        } catch (IOException | UncheckedIOException e) {
            throw new AditException(
                    ErrorCode.BAD_INPUT, "cannot list " + name + " (" + e.getMessage() + "); check its permissions", e);
        }
    }

    /** What the names of a folder's files start with. */
    public static String prefixOf(String folder) {
        return folder.endsWith("/") ? folder : folder + "/";
    }
}

package org.adit.protocol;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Picks the files of a folder or an archive that hold a table. */
public final class TableFiles {
    private static final Pattern TABLE = Pattern.compile(
            "(?is).*\\.(csv|tsv|tab|psv|txt|dat|data|arff|json|jsonl|ndjson|parquet|parq|pq|arrows?|feather|ipc|xlsx|xlsm|gz|tgz|zst|zstd|br|bz2|zip|tar)"
                    // The names that Spark, Hive and Trino give the parts of a table.
                    + "|(.*/)?(part-[^/.]*|\\d{6}_\\d+[^/.]*|\\d{8}_\\d{6}_\\d{5}_[^/.]*)");
    /** Hidden files, the markers of Spark and macOS, the lock files of Excel, and notes for people. */
    private static final Pattern BOOKKEEPING = Pattern.compile(
            "(?is)(.*/)?((\\.(?!/)|~\\$|__MACOSX/|_(SUCCESS|started|committed|temporary|delta_log|(common_)?metadata)).*|(readme|licen[cs]e)(\\.(txt|md))?)");

    /** The folder that holds the log of a Delta Lake table. */
    public static final String DELTA_LOG = "_delta_log/";

    /** Spark and Hive skip such folders, unless they are partitions. */
    private static final Pattern IN_HIDDEN_FOLDER = Pattern.compile("(?s)(.*/)?_[^/=]*/.*");

    private static final Pattern IN_DELTA_LOG =
            Pattern.compile("(?s)((?:.*/)?)_delta_log/\\d{20}\\.[^/]*(?<=\\.json|\\.parquet)");
    private static final Pattern ICEBERG =
            Pattern.compile("(?s)(.*/)?metadata/([^/]*\\.metadata\\.json(\\.gz)?|version-hint\\.text)");
    private static final Pattern HUDI = Pattern.compile("(?s)(.*/)?\\.hoodie(/.*|_partition_metadata[^/]*)");

    private TableFiles() {}

    /** If the path is part of a Delta Lake log, the folder of its table, which is empty or ends in a slash. */
    public static Optional<String> deltaTableOf(String path) {
        Matcher log = IN_DELTA_LOG.matcher(path);
        return log.matches() ? Optional.of(log.group(1)) : Optional.empty();
    }

    /** Fails if the path shows a table whose folder keeps deleted rows, and whose log Adit cannot replay. */
    public static void refuseUnknownLog(String container, String path) {
        boolean isIceberg = ICEBERG.matcher(path).matches();
        if (isIceberg || HUDI.matcher(path).matches()) {
            throw new AditException(
                    ErrorCode.BAD_INPUT,
                    container + " holds an Apache " + (isIceberg ? "Iceberg" : "Hudi")
                            + " table, whose files include deleted and replaced rows; export it as Parquet, or pass it to AditSpark as a Dataset");
        }
    }

    /** The tables among these relative paths, by name. A warning names other files, bookkeeping apart. The log
     * of a Delta Lake table comes with them, because it says which of them count.
     */
    public static List<String> choose(String container, List<String> paths, Reporter reporter) {
        paths.forEach(path -> refuseUnknownLog(container, path));
        List<String> visible = paths.stream()
                .filter(path -> !isBookkeeping(path) || deltaTableOf(path).isPresent())
                .sorted()
                .toList();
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
        return BOOKKEEPING.matcher(path).matches()
                || IN_HIDDEN_FOLDER.matcher(path).matches();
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
                        .map(file -> root.relativize(file)
                                .toString()
                                .replace(root.getFileSystem().getSeparator(), "/"))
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

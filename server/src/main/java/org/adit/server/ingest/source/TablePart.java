package org.adit.server.ingest.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Reporter;
import org.adit.protocol.TableFiles;
import org.adit.protocol.Wording;
import org.adit.server.ingest.IngestContext;

/**
 * One of the files that hold a table.
 *
 * @param path below the folder or the archive that was named
 * @param partitions folders such as {@code year=2024/}, each of which gives all of the file's rows one value of a column
 */
public record TablePart(String path, String partitions) {
    private static final Pattern PARTITION = Pattern.compile("(?<![^/])([^/=]+)=([^/]*)/");
    private static final Pattern HIDDEN = Pattern.compile("(?<![^/])_[^/=.]*(?=/|$)");
    private static final Pattern WRITERS_OWN =
            Pattern.compile("_(SUCCESS|temporary|\\w*metadata|delta_log|change_data|(committed|started)_\\w+)");
    private static final Pattern LAST_PARTITIONS = Pattern.compile("(?<![^/])(?:[^/=]+=[^/]*/)++(?=[^/]*$)");

    /**
     * The parts among the files that {@link TableFiles} has chosen in a folder. They are all of them, except in a Delta Lake table.
     *
     * @param open opens a path
     */
    public static List<TablePart> among(
            String container, List<String> paths, Function<String, Input> open, IngestContext context) {
        Map<String, List<String>> logs = new TreeMap<>();
        for (String path : paths) {
            TableFiles.deltaTableOf(path)
                    .ifPresent(root -> logs.computeIfAbsent(root, absent -> new ArrayList<>())
                            .add(path.substring(path.lastIndexOf('/') + 1)));
        }
        List<TablePart> parts = new ArrayList<>();
        paths.stream()
                .filter(path -> logs.keySet().stream().noneMatch(path::startsWith))
                .forEach(path -> parts.add(new TablePart(path, path)));
        Set<String> present = new HashSet<>(paths);
        logs.forEach((root, names) -> {
            String table = root.isEmpty() ? container : TableFiles.prefixOf(container) + root;
            for (TablePart live :
                    DeltaLog.liveFiles(table, names, name -> open.apply(root + TableFiles.DELTA_LOG + name), context)) {
                if (!present.contains(root + live.path())) {
                    throw new AditException(
                            ErrorCode.BAD_INPUT,
                            table + " is a Delta Lake table whose log names " + Wording.shorten(live.path())
                                    + ", which is not in its folder; copy the whole table, or export it as Parquet");
                }
                parts.add(new TablePart(root + live.path(), root + live.partitions()));
            }
        });
        return parts;
    }

    /** The partitions that a path ends in. A shell's pattern names each file or folder with those above it. */
    public static String partitionsAbove(String path) {
        Matcher last = LAST_PARTITIONS.matcher(path);
        return last.find() ? last.group() : "";
    }

    /**
     * Whether a path that a pattern may have matched lies in something like _SUCCESS or _old/, which is no part of the
     * table. Only the part that the names do not have in common counts.
     *
     * @param names all that were given, which may be patterns
     */
    public static boolean isSkipped(String path, List<String> names, Reporter reporter) {
        int common = path.lastIndexOf('/', path.length() - 2) + 1;
        for (String name : names) {
            while (common > 0 && !name.startsWith(path.substring(0, common))) {
                common = path.lastIndexOf('/', common - 2) + 1;
            }
        }
        Matcher hidden = HIDDEN.matcher(path.substring(common));
        if (!hidden.find()) {
            return false;
        }
        if (!WRITERS_OWN.matcher(hidden.group()).matches()) {
            reporter.warn("skipped " + path
                    + ", as names that start with _ are no part of a table; to read it, name it alone or rename it");
        }
        return true;
    }

    /** Hands over each column with its value, which is empty if it is missing. */
    static void forEachValue(String partitions, BiConsumer<String, String> receiver) {
        for (Matcher partition = PARTITION.matcher(partitions); partition.find(); ) {
            receiver.accept(
                    unescape(partition.group(1)),
                    partition.group(2).equals("__HIVE_DEFAULT_PARTITION__") ? "" : unescape(partition.group(2)));
        }
    }

    static String folder(String column, String value) {
        return escape(column) + "=" + escape(value) + "/";
    }

    private static String escape(String text) {
        return URLEncoder.encode(text, UTF_8).replace("+", "%20");
    }

    static String unescape(String text) {
        try {
            return URLDecoder.decode(text.replace("+", "%2B"), UTF_8);
        } catch (IllegalArgumentException notEscaped) {
            return text;
        }
    }
}

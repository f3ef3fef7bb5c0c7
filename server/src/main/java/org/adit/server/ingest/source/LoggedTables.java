package org.adit.server.ingest.source;

import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Reporter;
import org.adit.protocol.TableFiles;

/** Guards against reading the files of a Delta Lake, Iceberg or Hudi table without its log, which alone says which rows count. */
public final class LoggedTables {
    private static final int MAX_HUDI_LEVELS = 4;
    /** Neither a step upwards nor the host of an address. */
    private static final Pattern LAST_FOLDER = Pattern.compile("(?<![^/])(?<!://)[^/.][^/]*/$");

    private LoggedTables() {}

    /**
     * Looks for a log in the folder above a path and its partitions. One file of such a table may be looked at, with a warning.
     *
     * @param path of a file, or of a folder with a slash at its end
     * @param isSeveral whether more than that one file is read
     */
    public static void checkOutside(String path, boolean isSeveral, Predicate<String> isFolder, Reporter reporter) {
        String folder = path.substring(0, path.lastIndexOf('/') + 1);
        String root = folder.substring(
                0, folder.length() - TablePart.partitionsAbove(folder).length());
        String parent = root.replaceFirst("(?<![^/])data/$", "");
        boolean isDelta = !root.equals(path) && isFolder.test(root + TableFiles.DELTA_LOG);
        boolean isHudi = isBelowHudi(root, path, isFolder);
        boolean isIceberg = !parent.equals(root) && isFolder.test(parent + "metadata");
        String problem = path + " is part of "
                + (isDelta ? "a Delta Lake" : isHudi ? "an Apache Hudi" : "what looks like an Apache Iceberg")
                + " table, whose files include deleted and replaced rows; "
                + (isDelta ? "name the table's folder" : "export it as Parquet");
        if (isSeveral && (isDelta || isHudi)) {
            throw new AditException(ErrorCode.BAD_INPUT, problem);
        }
        if (isDelta || isHudi || (isIceberg && (path.endsWith("/") || path.endsWith(".parquet")))) {
            reporter.warn(problem);
        }
    }

    /** Hudi names a partition by its value alone, as in 2024/03/05, so its root may be some folders higher. */
    private static boolean isBelowHudi(String folder, String path, Predicate<String> isFolder) {
        String above = folder;
        for (int level = 0; level <= MAX_HUDI_LEVELS; level++) {
            if (!above.equals(path) && isFolder.test(above + ".hoodie")) {
                return true;
            }
            Matcher last = LAST_FOLDER.matcher(above);
            if (!last.find()) {
                return false;
            }
            above = above.substring(0, last.start());
        }
        return false;
    }
}

package org.adit.spark;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.TableFiles;
import org.adit.server.ingest.IngestContext;
import org.adit.server.ingest.source.Input;
import org.adit.server.ingest.source.LoggedTables;
import org.adit.server.ingest.source.TablePart;
import org.apache.commons.io.input.BoundedInputStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * A file that all executors can reach through Hadoop.
 *
 * @param name as the user would write it
 * @param pathInFolder below the folder that was named, where it may hold columns such as year=2024
 */
record SharedFile(String name, String pathInFolder, URI address, long size) {
    /** A file, or the tables of a folder or a pattern by name. */
    static List<SharedFile> find(String name, boolean isOneOfSeveral, Configuration hadoop, IngestContext ingest) {
        List<SharedFile> files = new ArrayList<>();
        try {
            Path path = pathOf(name);
            FileSystem system = path.getFileSystem(hadoop);
            boolean exists = system.exists(path);
            for (FileStatus found : exists
                    ? new FileStatus[] {system.getFileStatus(path)}
                    : requireNonNullElse(system.globStatus(path), new FileStatus[0])) {
                String label = exists ? name : found.getPath().toString();
                Map<String, SharedFile> inside = new HashMap<>();
                add(label, "", found, system, inside);
                String own = found.isDirectory() ? TableFiles.prefixOf(label) : label;
                boolean isSeveral = isOneOfSeveral || !exists;
                LoggedTables.checkOutside(
                        own, isSeveral || found.isDirectory(), folder -> isFolder(folder, system), ingest.reporter());
                if (isSeveral
                        && TablePart.isSkipped(
                                own,
                                List.of(
                                        exists
                                                ? own
                                                : system.makeQualified(path).toString()),
                                ingest.reporter())) {
                    continue;
                }
                List<TablePart> parts = found.isDirectory()
                        ? TablePart.among(
                                label,
                                TableFiles.choose(label, List.copyOf(inside.keySet()), ingest.reporter()),
                                file -> requireNonNull(inside.get(file)).asInput(hadoop),
                                ingest)
                        : List.of(new TablePart("", ""));
                for (TablePart part : parts) {
                    SharedFile file = requireNonNull(inside.get(part.path()));
                    files.add(new SharedFile(
                            file.name,
                            (isSeveral ? TablePart.partitionsAbove(own) : "") + part.partitions(),
                            file.address,
                            file.size));
                }
            }
        } catch (IOException | IllegalArgumentException e) {
            throw new AditException(
                    ErrorCode.BAD_INPUT, "cannot read " + name + ": " + e.getMessage() + "; check the path", e);
        }
        if (files.isEmpty()) {
            throw new AditException(ErrorCode.BAD_INPUT, "no file " + name + "; check the path");
        }
        return files;
    }

    private static Path pathOf(String name) {
        return name.matches("(?s)\\w+:/.*")
                ? new Path(name)
                : new Path(null, null, name.startsWith("/") ? name : "./" + name);
    }

    private static boolean isFolder(String name, FileSystem system) {
        try {
            return system.getFileStatus(pathOf(name)).isDirectory();
        } catch (IOException absent) {
            return false;
        }
    }

    private Input asInput(Configuration hadoop) {
        return new Input(name, open(0, size, hadoop), size);
    }

    private static void add(
            String name, String pathInFolder, FileStatus entry, FileSystem system, Map<String, SharedFile> files)
            throws IOException {
        if (!entry.isDirectory()) {
            String label = pathInFolder.isEmpty() ? name : TableFiles.prefixOf(name) + pathInFolder;
            files.put(
                    pathInFolder,
                    new SharedFile(label, pathInFolder, entry.getPath().toUri(), entry.getLen()));
            return;
        }
        for (FileStatus child : system.listStatus(entry.getPath())) {
            add(
                    name,
                    (pathInFolder.isEmpty() ? "" : pathInFolder + "/")
                            + child.getPath().getName(),
                    child,
                    system,
                    files);
        }
    }

    /** Whether Spark would neither take the path for a pattern or a hidden file, nor miss columns in it. */
    boolean isPlainToSpark() {
        return !pathInFolder.contains("=") && !address.getPath().matches("(?s).*([\\\\*?{}\\[\\]].*|/[._][^/]*)");
    }

    String ending() {
        return address.getPath().replaceFirst("(?s).*[./]", "");
    }

    InputStream open(long from, long to, Configuration hadoop) {
        try {
            Path path = new Path(address);
            FSDataInputStream bytes = path.getFileSystem(hadoop).open(path);
            bytes.seek(from);
            return BoundedInputStream.builder()
                    .setInputStream(bytes)
                    .setMaxCount(to - from)
                    .get();
        } catch (IOException e) {
            throw unreadable(e);
        }
    }

    byte[] head(int bytes, Configuration hadoop) {
        try (InputStream input = open(0, bytes, hadoop)) {
            return input.readAllBytes();
        } catch (IOException e) {
            throw unreadable(e);
        }
    }

    AditException unreadable(IOException cause) {
        return new AditException(
                ErrorCode.IO,
                "cannot read " + name + ": " + cause.getMessage() + "; every executor needs it under this path",
                cause);
    }
}

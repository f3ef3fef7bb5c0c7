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
import org.adit.protocol.Reporter;
import org.adit.protocol.TableFiles;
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
    static List<SharedFile> find(String name, Configuration hadoop, Reporter reporter) {
        List<SharedFile> files = new ArrayList<>();
        try {
            Path path = name.matches("(?s)\\w+:/.*")
                    ? new Path(name)
                    : new Path(null, null, name.startsWith("/") ? name : "./" + name);
            FileSystem system = path.getFileSystem(hadoop);
            boolean exists = system.exists(path);
            for (FileStatus found : exists
                    ? new FileStatus[] {system.getFileStatus(path)}
                    : requireNonNullElse(system.globStatus(path), new FileStatus[0])) {
                String label = exists ? name : found.getPath().toString();
                Map<String, SharedFile> inside = new HashMap<>();
                add(label, "", found, system, inside);
                (found.isDirectory() ? TableFiles.choose(label, List.copyOf(inside.keySet()), reporter) : List.of(""))
                        .forEach(table -> files.add(requireNonNull(inside.get(table))));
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

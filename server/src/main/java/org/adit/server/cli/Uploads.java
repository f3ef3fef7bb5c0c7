package org.adit.server.cli;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.adit.client.AditClient;
import org.adit.protocol.Reporter;
import org.adit.protocol.TableFiles;
import org.adit.server.ingest.source.Database;
import org.adit.server.ingest.source.Input;
import org.adit.server.ingest.source.LoggedTables;
import org.adit.server.service.verb.FileSource;
import org.adit.server.service.verb.Verb;

/** Sends a server the local files that a verb is about to read. */
final class Uploads {
    private Uploads() {}

    /** {@code otherSources} are the files or tables that options name. */
    static void send(
            Verb<?, ?> verb,
            List<String> arguments,
            List<String> otherSources,
            FileSource files,
            AditClient client,
            Reporter reporter) {
        arguments.forEach(Database::refusePassword);
        otherSources.forEach(Database::refusePassword);
        if (!verb.readsFile()) {
            return;
        }
        // All are chosen first, because any statement ends an upload.
        Set<String> wanted = new LinkedHashSet<>(
                local(verb, arguments.stream().skip(verb.firstSource()).toList(), files, client));
        otherSources.forEach(name -> wanted.addAll(local(verb, List.of(name), files, client)));
        for (String name : wanted) {
            LoggedTables.checkOutside(
                    files.has(name) ? name : TableFiles.prefixOf(name),
                    wanted.size() > 1 || !files.has(name),
                    files::hasFolder,
                    reporter);
            for (String file : files.expand(name, reporter)) {
                try (Input input = files.open(file)) {
                    client.upload(file, input.bytes(), reporter, input.size());
                }
            }
        }
    }

    /** As here, a stored table wins over a folder of its name, unless the verb reads nothing but files. */
    private static List<String> local(Verb<?, ?> verb, List<String> names, FileSource files, AditClient client) {
        boolean isStored = names.size() == 1
                && !verb.needsFile()
                && files.hasFolder(names.getFirst())
                && client.tables().contains(names.getFirst());
        return isStored
                ? List.of()
                : names.stream()
                        .filter(name -> files.has(name) || files.hasFolder(name))
                        .toList();
    }
}

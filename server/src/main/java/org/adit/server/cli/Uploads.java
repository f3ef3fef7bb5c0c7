package org.adit.server.cli;

import java.util.LinkedHashSet;
import java.util.List;
import org.adit.client.AditClient;
import org.adit.protocol.Reporter;
import org.adit.server.command.FileSource;
import org.adit.server.command.Verb;
import org.adit.server.load.Input;
import org.adit.server.load.source.Database;

/** Sends a server the local files that a verb is about to read. */
final class Uploads {
    private Uploads() {}

    /** As here, a stored table wins over a folder of its name, unless the verb reads nothing but files. */
    static void send(Verb verb, List<String> arguments, FileSource files, AditClient client, Reporter reporter) {
        arguments.forEach(Database::refusePassword);
        List<String> names = arguments.stream().skip(verb.firstSource()).toList();
        if (!verb.readsFile()
                || (names.size() == 1
                        && !verb.needsFile()
                        && files.hasFolder(names.getFirst())
                        && client.tables().contains(names.getFirst()))) {
            return;
        }
        for (String name : new LinkedHashSet<>(names)) {
            if (files.has(name) || files.hasFolder(name)) {
                for (String file : files.expand(name, reporter)) {
                    try (Input input = files.open(file)) {
                        client.upload(file, input.bytes(), reporter, input.size());
                    }
                }
            }
        }
    }
}

package org.adit.server.service.source;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.adit.protocol.TableFiles;
import org.adit.protocol.Wording;
import org.adit.server.ingest.IngestContext;
import org.adit.server.ingest.encode.ParsedTable;
import org.adit.server.ingest.source.Database;
import org.adit.server.ingest.source.Input;
import org.adit.server.ingest.source.LoggedTables;
import org.adit.server.ingest.source.TablePart;
import org.adit.server.ingest.source.TableReader;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.FileSource;

/** Finds the files behind the names of one source, and hands them to its reader. */
final class SourceFiles {
    private final Context context;
    private final IngestContext ingest;
    private final List<String> names;
    private final boolean isOneOfSeveral;
    private final Set<String> read = new HashSet<>();

    /** Several names are often what a shell has made of a pattern, so they are read as their folder would be. */
    private SourceFiles(Context context, IngestContext ingest, List<String> names) {
        this.context = context;
        this.ingest = ingest;
        this.names = names;
        this.isOneOfSeveral = names.size() > 1;
    }

    /** Reads the files or the database, keeping the cells in the folder. */
    static ParsedTable parse(
            List<String> names, FileOptions options, Context context, Path folder, Consumer<TableReader> setUp) {
        String query = options.query();
        boolean isDatabase = names.stream().anyMatch(Database::isAddress);
        if (isDatabase != (query != null)) {
            throw Arguments.bad(
                    isDatabase
                            ? "a database needs a query, such as --query \"select * from sales\""
                            : "--query applies to a database; name one, such as jdbc:sqlite:sales.db");
        }
        for (String name : names.subList(1, names.size())) {
            if (!Database.isAddress(name)
                    && !context.files().has(name)
                    && !context.files().hasFolder(name)) {
                throw Arguments.bad("there is no file '" + Wording.shorten(name)
                        + "'; check the path, or put quotes around a value with spaces");
            }
        }
        try (TableReader reader = new TableReader(ReadOptionsParser.parse(options), context.forIngest(folder))) {
            setUp.accept(reader);
            SourceFiles files = new SourceFiles(context, context.forIngest(folder), names);
            for (String name : names) {
                if (query != null && Database.isAddress(name)) {
                    reader.add(context.files().database(name), query);
                } else {
                    files.addTo(reader, name);
                }
            }
            return reader.finish(FileSource.label(names));
        }
    }

    private void addTo(TableReader reader, String name) {
        FileSource files = context.files();
        boolean isFolder = !files.has(name) && files.hasFolder(name);
        String path = isFolder ? TableFiles.prefixOf(name) : name;
        LoggedTables.checkOutside(path, isFolder || isOneOfSeveral, files::hasFolder, context.reporter());
        if (isOneOfSeveral && TablePart.isSkipped(path, names, context.reporter())) {
            return;
        }
        String above = isOneOfSeveral ? TablePart.partitionsAbove(path) : "";
        if (!isFolder) {
            add(reader, name, above);
            return;
        }
        List<String> inside = files.expand(name, context.reporter()).stream()
                .map(file -> file.substring(path.length()))
                .toList();
        for (TablePart part : TablePart.among(name, inside, file -> files.open(path + file), ingest)) {
            add(reader, path + part.path(), above + part.partitions());
        }
    }

    private void add(TableReader reader, String file, String partitions) {
        if (!read.add(file)) {
            context.reporter().warn(file + " is named twice, so its rows count twice");
        }
        try (Input input = context.files().open(file)) {
            reader.add(input, partitions);
        }
    }
}

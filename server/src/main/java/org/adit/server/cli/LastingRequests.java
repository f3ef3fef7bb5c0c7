package org.adit.server.cli;

import java.io.File;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.adit.protocol.api.Request;
import org.adit.server.present.HtmlReport;
import org.adit.server.service.PreparedVerb;
import org.adit.server.storage.DataFolder;
import org.adit.server.storage.TableName;
import org.adit.server.web.ServerlessRequests;

/** Rewrites requests for the command in a report, which is run later and from any folder. */
final class LastingRequests {
    /** A table that was loaded with one of these is more than its file read in some way. */
    private static final Set<String> RESHAPING = Set.of("where", "columns", "ignore", "derive", "join", "layout");

    private static final List<String> OTHER_SOURCES = List.of("join", "baseline", "test", "taxonomy", "attribute");

    private LastingRequests() {}

    /** With the whole path of each file, and with the data folder if that holds a source. */
    static Request local(Request request, DataFolder data) {
        Predicate<String> isStored = name -> data.contains(new TableName(name));
        Request whole = withWholePaths(request, isStored);
        boolean usesFolder =
                request.options().containsKey("as") || sourcesOf(whole).stream().anyMatch(TableName::isValid);
        return usesFolder ? inFolder(whole, data.root()) : whole;
    }

    /** A file wins over a stored table of its name, and that over a folder. */
    static Request withWholePaths(Request request, Predicate<String> isStored) {
        UnaryOperator<String> whole = text -> {
            File file = new File(text);
            boolean isTable = file.isDirectory() && TableName.isValid(text) && isStored.test(text);
            return file.exists() && !isTable ? wholePath(file.toPath()) : text;
        };
        Map<String, Object> options = new LinkedHashMap<>(request.options());
        OTHER_SOURCES.forEach(name -> options.computeIfPresent(
                name,
                (same, value) -> value instanceof List<?> list
                        ? list.stream().map(String::valueOf).map(whole).toList()
                        : whole.apply(value.toString())));
        return new Request(
                request.verb(), request.arguments().stream().map(whole).toList(), options, null);
    }

    static String wholePath(Path path) {
        return path.toAbsolutePath().normalize().toString();
    }

    private static List<String> sourcesOf(Request request) {
        return Stream.concat(request.arguments().stream(), PreparedVerb.of(request).otherSources().stream())
                .toList();
    }

    private static Request inFolder(Request request, Path dataFolder) {
        return request.with("data", wholePath(dataFolder));
    }

    /** For a workbench on a folder that stays. */
    static ServerlessRequests inFolder(Path dataFolder) {
        return request ->
                Optional.of(request).filter(LastingRequests::onlyReads).map(reading -> inFolder(reading, dataFolder));
    }

    /** For a workbench on a temporary table. Its files stand for it until it is changed. */
    static ServerlessRequests onFilesOf(Request opening, DataFolder data, TableName table) {
        Map<String, Object> reading = new LinkedHashMap<>(opening.options());
        reading.remove("as");
        if (!Collections.disjoint(reading.keySet(), RESHAPING)
                || opening.arguments().contains("-")) {
            return ServerlessRequests.NONE;
        }
        List<String> files = withWholePaths(new Request("load", opening.arguments(), reading, null), name -> false)
                .arguments();
        String version = data.describe(table).info().version();
        return request -> Optional.of(request)
                .filter(asked -> onlyReads(asked)
                        && asked.arguments().equals(List.of(table.text()))
                        && OTHER_SOURCES.stream().noneMatch(asked.options()::containsKey)
                        && data.contains(table)
                        && data.describe(table).info().version().equals(version))
                .map(asked -> new Request(asked.verb(), files, asked.options(), null).withAll(reading));
    }

    private static boolean onlyReads(Request request) {
        return HtmlReport.VERBS.contains(request.verb()) && !request.options().containsKey("as");
    }
}

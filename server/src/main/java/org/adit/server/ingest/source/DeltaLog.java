package org.adit.server.ingest.source;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnType;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Wording;
import org.adit.server.ingest.IngestContext;
import org.adit.server.ingest.spill.Heading;

/**
 * Replays the log of a Delta Lake table, to find the files that hold its rows now. The folder also keeps those of
 * earlier versions, with rows that have since been deleted or replaced. A table that needs more than its files to be read
 * correctly is refused.
 */
final class DeltaLog {
    private static final Pattern COMMIT = Pattern.compile("(\\d{20})\\.json");
    private static final Pattern CHECKPOINT =
            Pattern.compile("(\\d{20})\\.checkpoint(?:\\.\\d{10}\\.(\\d{10}))?\\.parquet");

    /** Features that leave the rows as their files have them, or that are refused only where they are in use. */
    private static final Set<String> KNOWN_FEATURES = Set.of(
            "timestampNtz",
            "columnMapping",
            "deletionVectors",
            "vacuumProtocolCheck",
            "typeWidening",
            "typeWidening-preview",
            "v2Checkpoint",
            "variantType",
            "variantType-preview");

    private final String table;
    private final Map<String, Map<?, ?>> added = new LinkedHashMap<>();
    private Map<?, ?> protocol = Map.of();
    private Map<?, ?> metadata = Map.of();

    private DeltaLog(String table) {
        this.table = table;
    }

    /** The table's files, each with its path below the table's folder. {@code names} are those of the files in the log's folder. */
    static List<TablePart> liveFiles(
            String table, List<String> names, Function<String, Input> open, IngestContext context) {
        NavigableMap<Long, String> commits = new TreeMap<>();
        NavigableMap<Long, List<String>> checkpoints = new TreeMap<>();
        for (String name : names) {
            Matcher commit = COMMIT.matcher(name);
            Matcher checkpoint = CHECKPOINT.matcher(name);
            if (commit.matches()) {
                commits.put(versionOf(name), name);
            } else if (checkpoint.matches()) {
                checkpoints
                        .computeIfAbsent(versionOf(name), version -> new ArrayList<>())
                        .add(name);
            }
        }
        checkpoints.values().removeIf(parts -> !isComplete(parts));
        DeltaLog log = new DeltaLog(table);
        boolean hasAllCommits = !commits.isEmpty() && commits.lastKey() + 1 == commits.size();
        long next = 0;
        if (!hasAllCommits && !checkpoints.isEmpty()) {
            for (String part : checkpoints.lastEntry().getValue()) {
                try (Input input = open.apply(part)) {
                    DeltaActions.readCheckpoint(input, context, log::apply);
                }
            }
            next = checkpoints.lastKey() + 1;
        }
        for (Map.Entry<Long, String> commit : commits.tailMap(next).entrySet()) {
            if (commit.getKey() != next++) {
                throw log.refusal("a log without version " + (next - 1) + " or a checkpoint that Adit can read");
            }
            context.workers().cancellation().check();
            try (Input input = open.apply(commit.getValue())) {
                log.applyCommit(input);
            }
        }
        return log.files();
    }

    private static long versionOf(String name) {
        return new BigInteger(name.substring(0, 20)).longValue();
    }

    private static boolean isComplete(List<String> parts) {
        Matcher first = CHECKPOINT.matcher(parts.getFirst());
        return first.matches() && parts.size() == (first.group(2) == null ? 1 : Long.parseLong(first.group(2)));
    }

    /** A commit may remove a file and add it again with other deleted rows, in either order. */
    private void applyCommit(Input input) {
        List<Map<?, ?>> actions = new ArrayList<>();
        DeltaActions.readCommit(input, actions::add);
        actions.stream()
                .sorted(Comparator.comparing(action -> !action.containsKey("remove")))
                .forEach(this::apply);
    }

    private void apply(Map<?, ?> action) {
        if (action.get("add") instanceof Map<?, ?> file) {
            added.put(pathOf(file), file);
        } else if (action.get("remove") instanceof Map<?, ?> file) {
            added.remove(pathOf(file));
        } else if (action.get("protocol") instanceof Map<?, ?> given) {
            protocol = given;
        } else if (action.get("metaData") instanceof Map<?, ?> given) {
            metadata = given;
        } else if (action.get("sidecar") instanceof Map<?, ?>) {
            throw refusal("a checkpoint in several sidecar files");
        }
    }

    private static String pathOf(Map<?, ?> file) {
        return TablePart.unescape(String.valueOf(file.get("path")));
    }

    private List<TablePart> files() {
        if (protocol.isEmpty() || metadata.isEmpty()) {
            throw refusal("a log that is incomplete");
        }
        if (!String.valueOf(protocol.get("minReaderVersion")).matches("[123]")) {
            throw refusal("a newer version of the log's protocol");
        }
        for (Object feature : JsonTree.asList(protocol.get("readerFeatures"))) {
            if (!KNOWN_FEATURES.contains(String.valueOf(feature))) {
                throw refusal("the feature " + Wording.shorten(String.valueOf(feature)));
            }
        }
        if (JsonTree.asMap(metadata.get("configuration")).get("delta.columnMapping.mode") instanceof String mode
                && !mode.equals("none")) {
            throw refusal("column mapping");
        }
        if (added.values().stream()
                .anyMatch(file -> !JsonTree.asMap(file.get("deletionVector")).isEmpty())) {
            throw refusal("deletion vectors");
        }
        Set<String> texts =
                JsonTree.asList(DeltaActions.parse(String.valueOf(metadata.get("schemaString")))
                                .get("fields"))
                        .stream()
                        .map(JsonTree::asMap)
                        .filter(field -> "string".equals(field.get("type")))
                        .map(field -> String.valueOf(field.get("name")))
                        .collect(Collectors.toSet());
        return added.entrySet().stream()
                .map(file -> new TablePart(file.getKey(), partitionsOf(file.getValue(), texts)))
                .toList();
    }

    /** The log has the partitions' values, which the file's path need not show. */
    private String partitionsOf(Map<?, ?> file, Set<String> texts) {
        Map<?, ?> values = JsonTree.asMap(file.get("partitionValues"));
        return JsonTree.asList(metadata.get("partitionColumns")).stream()
                .map(String::valueOf)
                .map(column -> TablePart.folder(
                        texts.contains(column) ? Heading.mark(column, ColumnType.TEXT) : column,
                        Objects.toString(values.get(column), "")))
                .collect(Collectors.joining());
    }

    private AditException refusal(String feature) {
        return new AditException(
                ErrorCode.BAD_INPUT,
                table + " is a Delta Lake table with " + feature
                        + ", so its current rows cannot be told from its files; export it as Parquet, or pass it to AditSpark as a Dataset");
    }
}

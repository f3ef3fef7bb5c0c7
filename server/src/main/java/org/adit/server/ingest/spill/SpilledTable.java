package org.adit.server.ingest.spill;

import static java.util.Objects.requireNonNull;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Limits;
import org.adit.protocol.Reporter;
import org.adit.protocol.Wording;
import org.adit.server.ingest.cell.Units;
import org.adit.server.storage.Disk;

/** The files of one table, with their columns matched by name. Columns without a name and a value are left out. */
public final class SpilledTable implements AutoCloseable {
    private static final Pattern TOTAL = Pattern.compile(
            "(?iu)(grand |overall )?(totals?|sum|summe|gesamt(summe|ergebnis)?|totaal|totale|total général):?");

    private final Arena arena = Arena.ofShared();
    private final MemorySegment spill;
    private final List<SpilledFile> files;
    private final List<Heading> headings = new ArrayList<>();
    private final List<SpilledFile.RowGroup> groups = new ArrayList<>();
    private final Set<String> blank = new HashSet<>();

    /** For each file, where each of the table's columns is among its own. */
    private final Map<SpilledFile, Map<Integer, Integer>> positions = new HashMap<>();

    SpilledTable(List<SpilledFile> files, Disk.Handle handle, boolean keepsBlank, Reporter reporter) {

        this.files = files;
        Map<String, Integer> known = new LinkedHashMap<>();
        Set<Integer> filled = new HashSet<>();
        for (SpilledFile file : files) {
            List<Integer> kept = IntStream.range(0, file.columns())
                    .filter(column -> keepsBlank || !isBlank(file, column))
                    .boxed()
                    .toList();
            List<String> names = ColumnNames.distinct(
                    kept.stream()
                            .map(column -> file.headings().get(column).name())
                            .toList(),
                    known.isEmpty() && kept.stream().noneMatch(column -> isBlank(file, column))
                            ? reporter
                            : Reporter.SILENT);
            Map<String, String> matched = ColumnNames.match(names, List.copyOf(known.keySet()));
            if (!known.isEmpty() && !mayDiffer(file, matched.size(), Math.min(names.size(), known.size()))) {
                ColumnNames.requireSameInFiles(
                        file.name(), names, files.getFirst().name(), List.copyOf(known.keySet()));
            }
            Map<Integer, Integer> own = new HashMap<>();
            for (int i = 0; i < names.size(); i++) {
                Heading heading =
                        file.headings().get(kept.get(i)).named(matched.getOrDefault(names.get(i), names.get(i)));
                if (known.putIfAbsent(heading.name(), headings.size()) == null) {
                    headings.add(heading);
                }
                int position = requireNonNull(known.get(heading.name()));
                // A file without values in a column says nothing reliable about its type.
                if (file.isFilled(kept.get(i))) {
                    headings.set(
                            position, filled.add(position) ? heading : joined(headings.get(position), heading, file));
                }
                if (isBlank(file, kept.get(i))) {
                    blank.add(heading.name());
                }
                own.put(position, kept.get(i));
            }
            positions.put(file, own);
            groups.addAll(file.groups());
        }
        if (headings.isEmpty() || headings.size() > Limits.MAX_COLUMNS) {
            throw new AditException(
                    headings.isEmpty() ? ErrorCode.BAD_INPUT : ErrorCode.LIMIT,
                    files.getLast().name() + " makes " + Wording.count(headings.size(), "column")
                            + ", and a table has from 1 to " + Wording.count(Limits.MAX_COLUMNS, "column")
                            + "; check its content");
        }
        this.spill = handle.map(arena);
    }

    /** Files that name their own columns may lack some. Parquet files must still share most, or they are different tables. */
    private boolean mayDiffer(SpilledFile file, int shared, int columns) {
        return file.isSparse()
                && files.getFirst().isSparse()
                && (!file.format().equals("parquet") || 2 * shared > columns);
    }

    private Heading joined(Heading earlier, Heading later, SpilledFile file) {
        if (earlier.unit() != null && later.unit() != null && !Units.areSame(earlier.unit(), later.unit())) {
            file.warn(later.name() + " is in " + later.unit() + " here and in " + earlier.unit()
                    + " in an earlier file; the numbers are not converted");
        }
        return earlier.joinedWith(later, file.format().equals(files.getFirst().format()));
    }

    public boolean hasRows() {
        return !groups.isEmpty();
    }

    private static boolean isBlank(SpilledFile file, int column) {
        return !file.isFilled(column) && file.headings().get(column).name().isEmpty();
    }

    public List<Heading> headings() {
        return headings;
    }

    /** Adds columns that no file has. They are empty in every row. */
    public void addEmptyColumns(List<Heading> added) {
        headings.addAll(added);
    }

    /** The columns that were kept although they have neither a name nor a value. */
    public Set<String> blankColumns() {
        return blank;
    }

    /** The first file, whose format and dialect stand for those of the table. */
    public SpilledFile firstFile() {
        return files.getFirst();
    }

    /** The chunks of a column, in the order of the rows. */
    public List<ColumnChunk> chunks(int column) {
        return groups.stream().map(group -> chunkOf(group, column)).toList();
    }

    public ColumnChunk firstChunk(int column) {
        return chunkOf(groups.getFirst(), column);
    }

    private ColumnChunk chunkOf(SpilledFile.RowGroup group, int column) {
        return group.chunk(spill, requireNonNull(positions.get(group.file())).getOrDefault(column, -1));
    }

    /** Such as "line 12", with the file's name if there are several. */
    public String location(int chunk, int row) {
        SpilledFile.RowGroup group = groups.get(chunk);
        return group.location(spill, row)
                + (files.size() > 1 ? " of " + group.file().name() : "");
    }

    /** Warns of each file whose last row looks like a row of totals. */
    public void warnOfTotals() {
        files.stream().filter(file -> file.rows() > 0).forEach(this::warnOfTotals);
    }

    private void warnOfTotals(SpilledFile file) {
        SpilledFile.RowGroup last =
                file.groups().stream().reduce((earlier, later) -> later).orElseThrow();
        for (int column = 0; column < Math.min(headings.size(), 8); column++) {
            ColumnChunk chunk = chunkOf(last, column);
            int entry = chunk.entryOf(last.rows - 1);
            String cell = chunk.cell(entry);
            if (TOTAL.matcher(cell).matches()
                    && Arrays.stream(chunk.entryOfRow())
                                    .filter(other -> other == entry)
                                    .count()
                            == 1) {
                file.warn(last.location(spill, last.rows - 1) + " says '" + cell
                        + "' and is read as data; leave a totals row out with --skip-last 1");
            }
        }
    }

    /** What was detected about the files. Where they differ, the values are joined with "or". */
    public Map<String, Object> detected() {
        Map<String, Set<Object>> all = new LinkedHashMap<>();
        files.forEach(file -> file.detected()
                .forEach((fact, value) -> all.computeIfAbsent(fact, absent -> new LinkedHashSet<>())
                        .add(value)));
        Map<String, Object> facts = new LinkedHashMap<>();
        if (files.size() > 1) {
            facts.put("files", (long) files.size());
        }
        all.forEach((fact, values) -> facts.put(
                fact,
                values.size() == 1
                        ? values.iterator().next()
                        : values.stream().map(Object::toString).collect(Collectors.joining(" or "))));
        return facts;
    }

    @Override
    public void close() {
        arena.close();
    }
}

package org.adit.server.service.source;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.adit.protocol.Reporter;
import org.adit.protocol.Spelling;
import org.adit.protocol.TableInfo;
import org.adit.protocol.condition.Cover;
import org.adit.server.formula.Formulas;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.observation.Observations;
import org.adit.server.service.query.Option;
import org.jspecify.annotations.Nullable;

/** What the rows stand for, in a verb that tests its findings. */
public record ObservationOptions(
        WeightOption weights,

        @Option(
                flag = "--unit",
                label = "COL",
                order = 46,
                help =
                        "Rows with the same value here, such as the orders of one customer, are one observation in all tests.")
        @Nullable
        String unit) {
    /** The columns that must be read, among all. Keys are, as their rows may turn out to be units. */
    public List<String> needed(List<String> all) {
        return Stream.of(
                        weights.needed(all),
                        WeightOption.neededFor(unit, all),
                        all.stream().filter(Attribute::isNamedAsKey).toList())
                .flatMap(List::stream)
                .toList();
    }

    public Observations of(Source.Opened table, Cover where, Reporter reporter) {
        Observations rows = weights.of(table, where, reporter);
        return unit == null ? rows : rows.inUnits(Formulas.column(unit, table.data()), where, table::locate);
    }

    public static Map<String, String> asNote(Observations observations) {
        Map<String, String> note = new HashMap<>();
        observations.weight().ifPresent(column -> note.put("weight", column));
        observations.units().ifPresent(units -> note.put("unit", units.column().name()));
        return note;
    }

    /** These options, with those of a note where none is given and the table has the column. */
    public ObservationOptions orNoted(Map<String, String> note, TableInfo table, Reporter reporter) {
        return new ObservationOptions(
                new WeightOption(orNoted(weights.weight(), "weight", note, table, reporter)),
                orNoted(unit, "unit", note, table, reporter));
    }

    private static @Nullable String orNoted(
            @Nullable String given, String option, Map<String, String> note, TableInfo table, Reporter reporter) {
        String noted = note.get(option);
        if (given != null || noted == null) {
            return given;
        }
        if (Spelling.match(noted, table.columnNames()).isPresent()
                || Formulas.spelledBy(noted, table).isPresent()) {
            return noted;
        }
        reporter.warn("the rules were found with --" + option + " " + noted + ", which " + table.name()
                + " lacks, so each of its rows counts once");
        return null;
    }
}

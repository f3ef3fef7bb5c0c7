package org.adit.server.service.compare;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Primitives;
import org.adit.server.mining.StoredSpellings;
import org.adit.server.mining.compare.Changes;
import org.adit.server.mining.compare.TwoSides;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.query.CanonicalForm;
import org.adit.server.service.query.Option;
import org.adit.server.service.source.DerivedColumn;
import org.adit.server.service.source.EarlierRows;
import org.adit.server.service.source.Source;
import org.adit.server.service.source.StackedTables;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.FileSource;
import org.adit.server.storage.Notes;
import org.jspecify.annotations.Nullable;

/** The two sides of a comparison: periods, or the arms of an experiment. */
public record SideOptions(
        @Option(
                flag = "--before",
                label = "COND",
                order = 2,
                help = "The rows of the earlier period. A side that is not given is all other rows.")
        @Nullable
        String before,

        @Option(flag = "--after", label = "COND", order = 2, help = "The rows of the later period.") @Nullable
        String after,

        @Option(
                flag = "--baseline",
                label = "SOURCE",
                order = 2,
                help = "A file or a stored table with the earlier rows.")
        @Nullable
        String baseline,

        @Option(
                flag = "--control",
                label = "COND",
                order = 2,
                help = "The rows of the control arm, to ask where a treatment works.")
        @Nullable
        String control,

        @Option(flag = "--treatment", label = "COND", order = 2, help = "The rows of the treated arm.") @Nullable
        String treatment) {
    private static final String KINDS = "kinds";

    public boolean areGiven() {
        return areArms() || before != null || after != null || baseline != null;
    }

    boolean areArms() {
        return control != null || treatment != null;
    }

    /** The conditions as they were typed. */
    String texts() {
        return String.join(" ", asNote().values());
    }

    public void check() {
        if (areArms() && (before != null || after != null || baseline != null)) {
            throw Arguments.bad(
                    "give either periods, with --before, --after or --baseline, or arms, with --control and --treatment");
        }
    }

    public List<String> otherSources() {
        return baseline == null ? List.of() : List.of(baseline);
    }

    /** Opens the rows of both sides, with every column. */
    public Source.Opened open(Source source, Notes remembered, Context context) {
        return baseline != null
                ? source.stackedOn(baseline, new EarlierRows(remembered), DerivedColumn.in(remembered), context)
                : source.readIn(context, new EarlierRows(remembered), DerivedColumn.in(remembered), opened -> opened);
    }

    /** The rows of the first side and of the second. */
    List<Cover> covers(Primitives data) {
        Optional<Cover> first =
                Optional.ofNullable(areArms() ? control : before).map(text -> StoredSpellings.parse(text, data));
        Optional<Cover> second =
                Optional.ofNullable(areArms() ? treatment : after).map(text -> StoredSpellings.parse(text, data));
        if (baseline != null) {
            return List.of(
                    StackedTables.FROM_BASELINE.semijoin(first.orElse(Cover.ALL)),
                    StackedTables.FROM_SOURCE.semijoin(second.orElse(Cover.ALL)));
        }
        return List.of(
                first.orElseGet(() -> Cover.ALL.difference(second.orElseThrow())),
                second.orElseGet(() -> Cover.ALL.difference(first.orElseThrow())));
    }

    /** Both sides, for a reader who does not see the command. */
    List<String> inWords() {
        List<String> conditions = Stream.of(areArms() ? control : before, areArms() ? treatment : after)
                .map(given -> given == null ? "" : given)
                .toList();
        List<String> tables = List.of(baseline == null ? "" : FileSource.label(baseline), "this table");
        return IntStream.range(0, 2)
                .mapToObj(side -> baseline == null
                        ? conditions.get(side).isEmpty() ? "all other rows" : conditions.get(side)
                        : tables.get(side) + (conditions.get(side).isEmpty() ? "" : " where " + conditions.get(side)))
                .toList();
    }

    /** A side as a message names it. */
    String describe(int side) {
        String option = areArms()
                ? List.of("control", "treatment").get(side)
                : List.of("before", "after").get(side);
        String given = asNote().get(option);
        return given != null
                ? "--" + option + " " + Wording.shorten(given)
                : baseline == null ? "the other rows" : side == TwoSides.FIRST ? "the baseline" : "the source";
    }

    private Map<String, String> asNote() {
        Map<String, String> note = new HashMap<>();
        CanonicalForm.options(this).forEach((option, value) -> note.put(option, value.toString()));
        note.remove("baseline");
        return note;
    }

    Notes asNotes(List<Changes.Kind> kinds) {
        Map<String, String> note = baseline == null ? asNote() : new HashMap<>();
        note.put(KINDS, kinds.stream().map(Changes.Kind::name).collect(Collectors.joining(" ")));
        return Notes.NONE.with(Notes.Kind.SIDES, note);
    }

    static List<Changes.Kind> kindsIn(Notes notes, int rules) {
        List<Changes.Kind> kinds = Stream.of(
                        notes.all(Notes.Kind.SIDES).getOrDefault(KINDS, "").split(" ", -1))
                .filter(name -> !name.isEmpty())
                .map(Changes.Kind::valueOf)
                .toList();
        return kinds.size() == rules ? kinds : Collections.nCopies(rules, Changes.Kind.RATE);
    }

    /** These options if any is given, and else those that stored findings were made with. */
    public SideOptions orNoted(Notes notes) {
        Map<String, String> note = notes.all(Notes.Kind.SIDES);
        return areGiven()
                ? this
                : new SideOptions(
                        note.get("before"), note.get("after"), null, note.get("control"), note.get("treatment"));
    }

    /** Whether new rows can be compared as stored ones were. Arms must be, while later data often lacks the periods. */
    public boolean fit(Primitives data, Cover where) {
        if (areArms() || !areGiven()) {
            return areArms();
        }
        try {
            return Arrays.stream(data.count(
                            covers(data).stream().map(where::semijoin).toList()))
                    .allMatch(rows -> rows > 0);
        } catch (AditException unfit) {
            if (unfit.code() != ErrorCode.UNKNOWN_COLUMN) {
                throw unfit;
            }
            return false;
        }
    }
}

package org.adit.server.command;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.adit.protocol.Limits;
import org.adit.protocol.Reporter;
import org.adit.protocol.Wording;
import org.adit.protocol.primitives.Primitives;
import org.adit.protocol.primitives.Work;
import org.adit.protocol.result.Result;
import org.adit.protocol.wire.Expression;
import org.adit.server.engine.LastingCache;
import org.adit.server.engine.Reuse;
import org.adit.server.load.Detected;
import org.adit.server.mining.rules.BeamSearch;
import org.adit.server.mining.rules.Direction;
import org.adit.server.mining.rules.Quality;
import org.adit.server.mining.rules.SearchSettings;
import org.adit.server.mining.rules.Target;
import org.adit.server.mining.rules.Targets;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "rules",
        header = "Find the groups of rows in which a target is unusually high or low.",
        footer = {
            "%nExamples:",
            "  adit rules examples/insurance.csv --target accident=yes",
            "  adit rules houses.csv --target price --direction both --ignore id"
        })
final class RulesVerb implements Verb {
    @Mixin
    private Source source = new Source();

    @Option(
            names = "--target",
            required = true,
            paramLabel = "TARGET",
            order = 1,
            description =
                    "What to explain: COL=VALUE for the rate of a value, or COL for the mean of a number or the rarer of two classes.")
    private String target = "";

    @Option(
            names = "--quality",
            paramLabel = "NAME",
            order = 2,
            description =
                    "How rules are ranked: z (default) weighs effect against chance, wracc favours large groups, confidence takes the rate alone.")
    private Quality quality = Quality.Z;

    @Option(
            names = "--direction",
            paramLabel = "WAY",
            order = 3,
            description = "Look for high (default) or low groups, or both.")
    private Direction direction = Direction.HIGH;

    @Option(names = "--top", paramLabel = "N", order = 4, description = "How many rules to show. Default: 10.")
    private int top = 10;

    @Option(names = "--depth", paramLabel = "N", order = 5, description = "The most conditions in a rule. Default: 3.")
    private int depth = 3;

    @Option(
            names = "--width",
            paramLabel = "N",
            order = 6,
            description = "How many rules of each level are extended. Default: 20.")
    private int width = 20;

    @Option(
            names = "--min-cover",
            paramLabel = "ROWS",
            order = 7,
            description =
                    "The fewest rows in a rule, as a number or a share such as 2%. Default: 30, or 1% of a smaller table.")
    private @Nullable String minCover;

    @SuppressWarnings("UnusedVariable") // The default answer applies no filter either.
    @Option(
            names = "--raw",
            order = 9,
            description = "Give the plain best rules by quality, with no filter for overlap or significance.")
    private boolean raw;

    @Option(names = "--trace", order = 10, description = "Show the work of each level on standard error.")
    private boolean trace;

    @Override
    public Result run(Context context) {
        MinCover fewestRows = checkOptions();
        return source.read(
                context,
                columns -> List.of(Targets.columnOf(target, columns)),
                table -> search(table, fewestRows, context.reporter()));
    }

    Result searchOver(Primitives data, Reporter reporter) {
        List<String> columns =
                source.narrowing().columns(data.table().name(), data.table().columnNames());
        return search(
                new Source.Opened(data, columns, new Reuse(0, LastingCache.NONE), Detected.NOTHING),
                checkOptions(),
                reporter);
    }

    private MinCover checkOptions() {
        Arguments.inRange("--top", top, 1, Limits.MAX_TOP_RULES);
        Arguments.inRange("--depth", depth, 1, Limits.MAX_RULE_DEPTH);
        Arguments.inRange("--width", width, 1, Limits.MAX_BEAM_WIDTH);
        return MinCover.parse(minCover);
    }

    private Result search(Source.Opened table, MinCover fewestRows, Reporter reporter) {
        Primitives data = table.data();
        Target resolved = Targets.resolve(target, source.narrowing().someRows(data), data, reporter);
        List<String> columns = table.columns().stream()
                .filter(column -> !column.equals(resolved.column()))
                .toList();
        if (columns.isEmpty()) {
            throw Arguments.bad("there is no column beside the target " + resolved.column()
                    + " to make rules from; choose more columns, or check --separator");
        }
        SearchSettings settings = new SearchSettings(
                quality,
                direction,
                width,
                depth,
                top,
                fewestRows.of(resolved.baseline().rows()));
        Supplier<Result> answer = () -> {
            reporter.progress("Searching", 0, depth);
            return RulesReport.of(
                    new BeamSearch(data, resolved, columns, settings).run(listener(data, reporter)),
                    resolved,
                    settings,
                    data.table());
        };
        String name = Expression.call("rules", data.table().version(), target, resolved.population(), columns, settings)
                .toString();
        return trace ? answer.get() : table.reuse().answer(name, answer);
    }

    @Override
    public Effort effort() {
        return Effort.SEARCH;
    }

    @Override
    public boolean readsFile() {
        return true;
    }

    private Consumer<BeamSearch.Level> listener(Primitives data, Reporter reporter) {
        Consumer<BeamSearch.Level> progress = level -> reporter.progress("Searching", level.number(), depth);
        if (!trace) {
            return progress;
        }
        List<Work> marks = new ArrayList<>(List.of(data.work()));
        return progress.andThen(level -> {
            marks.add(data.work());
            trace(level, marks.getLast().minus(marks.get(marks.size() - 2)), reporter);
        });
    }

    private static void trace(BeamSearch.Level level, Work work, Reporter reporter) {
        reporter.trace(String.format(
                Locale.ROOT,
                "level %d: %s extended, %,d hypotheses tested, %s scanned, %s and %s reused, %.1f ms",
                level.number(),
                Wording.count(level.parents(), "rule"),
                level.hypotheses(),
                Wording.count(work.rowsScanned(), "row"),
                Wording.count(work.coversReused(), "cover"),
                Wording.count(work.histogramsReused(), "histogram"),
                level.time().toNanos() / 1e6));
    }
}

package org.adit.server.mining.objective;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.adit.protocol.Reporter;
import org.adit.protocol.Spelling;
import org.adit.protocol.condition.Cover;
import org.adit.server.mining.observation.Observations;

/** Reads a target as the objectives that it names. */
public final class Objectives {
    /** Every kind of objective. Each reader in turn is given the text, and returns nothing if it is not of its kind. */
    private static final List<Function<TargetText, List<Objective>>> READERS = List.of(
            RatioReader::read,
            QuantileObjective::read,
            CorrelationObjective::read,
            MeanObjective::read,
            // The last reader takes any text, or says what is wrong with it.
            RateReader::read);

    private Objectives() {}

    /** The columns that a target may need, before their types are known. */
    public static List<String> columnsOf(String target, List<String> columns) {
        String text = target.strip();
        if (Spelling.match(text, columns).isPresent()) {
            return List.of(text);
        }
        String first = TargetText.beforeEquals(text);
        boolean isPlain =
                !TargetText.looksLikeCondition(text) && !text.contains(" = ") && !text.matches("(?s).*[-+*/].*");
        return isPlain ? List.of(first) : columns;
    }

    /** One objective, or one for each class of a column that has more than two. */
    public static List<Objective> resolve(String target, Cover where, Observations data, Reporter reporter) {
        TargetText text = new TargetText(target.strip(), where, data, reporter);
        return READERS.stream()
                .map(reader -> reader.apply(text))
                .filter(objectives -> !objectives.isEmpty())
                .findFirst()
                .orElseThrow();
    }

    /** The same for a verb that takes one class at a time. */
    public static Objective resolveOne(String target, String verb, Cover where, Observations data, Reporter reporter) {
        List<Objective> objectives = resolve(target, where, data, reporter);
        if (objectives.size() > 1) {
            throw TargetText.refusal(verb + " takes one class at a time; choose one, such as: "
                    + objectives.getFirst().label());
        }
        return objectives.getFirst();
    }

    /** The mean of x, if the target is the total {@code sum(x)}. A total only means something beside another. */
    public static Optional<Objective> meanBehindTotal(
            String target, Cover where, Observations data, Reporter reporter) {
        TargetText text = new TargetText(target.strip(), where, data, reporter);
        return Aggregate.of(text).filter(call -> call.function().equals("sum")).map(call -> {
            call.requireArguments(1);
            return MeanObjective.ofAnySpread(call.numbers(0), text);
        });
    }
}

package org.adit.server.service.rules;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Limits;
import org.adit.protocol.Reporter;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Primitives;
import org.adit.protocol.result.Result;
import org.adit.server.formula.Formulas;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.RuleText;
import org.adit.server.mining.StoredSpellings;
import org.adit.server.mining.objective.IntervalEstimate;
import org.adit.server.mining.objective.Objective;
import org.adit.server.mining.objective.Objectives;
import org.adit.server.mining.objective.Population;
import org.adit.server.mining.objective.Tally;
import org.adit.server.mining.observation.Observations;
import org.adit.server.mining.rules.validation.Contrasts;
import org.adit.server.service.compare.GivenGroups;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.search.UnitWarning;
import org.adit.server.service.source.Source;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.Usage;
import org.adit.server.service.verb.Verb;
import org.adit.server.storage.Notes;
import org.jspecify.annotations.Nullable;

public final class ExplainVerb implements Verb<ExplainQuery, ExplainVerb.Answer> {
    /** An {@link Explanation}, or a comparison of two sides. */
    interface Answer {
        Result report();
    }

    @Override
    public Usage usage() {
        return Usage.of(
                "explain",
                "Show what each part of a condition adds, and how the other columns differ inside it.",
                "adit explain examples/insurance.csv --rule \"age <= 21 and gender = 'm'\" --target accident=yes");
    }

    @Override
    public Class<ExplainQuery> queryType() {
        return ExplainQuery.class;
    }

    @Override
    public Answer run(ExplainQuery query, Context context) {
        Arguments.inRange("--top", query.top(), 0, Limits.MAX_COLUMNS);
        if (query.sides().areGiven()) {
            Source.Opened table = query.sides().open(query.source(), Notes.NONE, context);
            return new GivenGroups(
                            table, query.source().subset(), query.sides(), query.observations(), context.reporter())
                    .explain(StoredSpellings.parse(query.rule(), table.data()), requireNonNull(query.target()))::report;
        }
        return query.source().read(context, all -> all, table -> explain(query, table, context.reporter()));
    }

    @Override
    public Result report(Answer findings) {
        return findings.report();
    }

    private Explanation explain(ExplainQuery query, Source.Opened table, Reporter reporter) {
        Primitives data = table.data();
        Cover where = query.source().subset().someRows(data);
        Cover group = StoredSpellings.parse(query.rule(), data);
        Observations observations = query.observations().of(table, where, reporter);
        Objective measured = query.target() == null
                ? null
                : Objectives.resolveOne(query.target(), "explain", where, observations, reporter);
        Population population = measured == null ? null : new Population(observations, measured);
        Cover all = measured == null ? where : measured.population();
        if (observations.data().count(List.of(all.semijoin(group)))[0] == 0) {
            throw new AditException(
                    ErrorCode.BAD_INPUT,
                    "no row of " + data.table().name() + " meets --rule " + Wording.shorten(query.rule())
                            + "; loosen it, or see the values with: adit describe");
        }
        if (population != null) {
            UnitWarning.give(observations, population.objective(), reporter);
        }
        Function<Cover, Tally> tally = cover -> population == null
                ? new Tally(observations.rowsOf(all.semijoin(cover)), Map.of())
                : population.tally(cover);
        return new Explanation(
                RuleText.of(group, data.table()),
                all.semijoin(group),
                tally.apply(Cover.ALL),
                tally.apply(group).rows(),
                measured,
                observations,
                data.table(),
                parts(data, tally, group, population),
                query.top() == 0
                        ? Optional.empty()
                        : Optional.of(contrasts(table, observations, all, group, measured).stream()
                                .limit(query.top())
                                .toList()));
    }

    private static List<Contrasts.Contrast> contrasts(
            Source.Opened table, Observations observations, Cover all, Cover group, @Nullable Objective measured) {
        Primitives data = observations.data();
        Set<String> others = new HashSet<>(table.columns());
        group.allConditions().forEach(condition -> others.remove(condition.column()));
        others.removeAll(measured == null ? Set.of() : Formulas.dependenciesOf(measured.columns(), data));
        others.removeAll(observations.columns());
        List<Attribute> attributes = Attribute.of(data, others).stream()
                .filter(attribute -> !attribute.isIdentifier(data.table().rows()))
                .map(Attribute::withKeysByValue)
                .toList();
        return Contrasts.of(data, all, group, attributes, observations.countsPerObservation(all));
    }

    private static List<Explanation.Part> parts(
            Primitives data, Function<Cover, Tally> tally, Cover group, @Nullable Population population) {
        Function<Cover, Optional<IntervalEstimate>> estimate =
                cover -> population == null ? Optional.empty() : population.estimate(cover);
        List<Explanation.Part> lines = new ArrayList<>();
        List<String> order = data.table().columnNames();
        List<Cover> parts = group.parts().stream()
                .sorted(Comparator.comparingInt(part -> part.allConditions()
                        .mapToInt(condition -> order.indexOf(condition.column()))
                        .min()
                        .orElse(0)))
                .toList();
        for (Cover part : Stream.concat(Stream.of(group), parts.stream()).toList()) {
            boolean whole = lines.isEmpty();
            Cover wider = group.without(part);
            Cover shown = whole ? group : wider;
            Double adds = estimate.apply(group)
                    .flatMap(inside -> estimate.apply(wider).map(around -> inside.value() - around.value()))
                    .orElse(null);
            Double pValue = population == null || adds == null
                    ? null
                    : Math.min(1, 2 * population.pValueOfReported(group, wider, adds > 0 ? 1 : -1));
            lines.add(new Explanation.Part(
                    whole,
                    RuleText.of(part, data.table()),
                    part.conditions().size() == 1 && part.combinations().isEmpty()
                            ? part.conditions().getFirst()
                            : null,
                    tally.apply(shown),
                    estimate.apply(shown),
                    adds,
                    pValue));
        }
        return lines;
    }

    @Override
    public Effort effort(ExplainQuery query) {
        return Effort.SEARCH;
    }

    @Override
    public boolean readsFile() {
        return true;
    }

    @Override
    public List<String> otherSources(ExplainQuery query) {
        return query.sides().otherSources();
    }
}

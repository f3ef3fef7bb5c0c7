package org.adit.server.mining.compare;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.server.mining.objective.Population;

/** Finds the groups that behave differently. A real change without any is looked at twice more, before it is called the same everywhere. */
record RateSearch(ChangeObjective rates, CompareSettings settings, Optional<Onset> onset) {
    /** Half of the level goes to the search for shifts of mix. */
    private static final int SEARCHES = 2;

    private static final int WITH_SECOND_LOOKS = 2 * SEARCHES;

    /** A change has not spared a value that has less than this share of the rows. Such a value is merely odd. */
    private static final double MIN_SPARED = 0.05;

    /** The standard score of a difference that was not searched for. */
    private static final double CLEAR_SCORE = 3;

    /** Two values are as soon named as the one that they leave. */
    private static final int MIN_JOINED = 3;

    List<CauseSearch.Cause> find() {
        List<CauseSearch.Cause> causes = withSecondLooks();
        List<String> restating = causes.stream()
                .flatMap(cause -> cause.rule().conditions().stream()
                        .filter(condition -> rates.sides.isPeriodic(condition) && restatesStart(cause, condition)))
                .map(Condition::column)
                .toList();
        CompareSettings others = settings.without(restating);
        if (restating.isEmpty()) {
            return causes;
        }
        return others.attributes().isEmpty() ? List.of() : new RateSearch(rates, others, onset).find();
    }

    /** A cause that began on the last Saturday shows on weekends, although it would not have spared the next Monday. */
    private boolean restatesStart(CauseSearch.Cause cause, Condition periodic) {
        Cover wider = cause.rule().without(Cover.select(periodic)).semijoin(settings.searched());
        // The condition is needed if it tells the changed rows from the others either inside the span or outside it.
        return spanOf(wider)
                .filter(span -> Stream.of(quietRows(span), rates.sides.second().semijoin(span.rows()))
                        .map(wider::difference)
                        .allMatch(rows -> Math.signum(cause.score())
                                        * rates.testedScore(rows.and(periodic), rows.difference(Cover.select(periodic)))
                                < CLEAR_SCORE))
                .isPresent();
    }

    private Optional<Span> spanOf(Cover rows) {
        return onset.map(clock -> clock.ofAll(rates, rows)).filter(span -> !span.isWhole());
    }

    /** Those of the later period outside a span. */
    private Cover quietRows(Span span) {
        return rates.sides.second().difference(span.rows());
    }

    private List<CauseSearch.Cause> withSecondLooks() {
        List<CauseSearch.Cause> causes = new CauseSearch(rates, settings.searched(), settings, SEARCHES).find();
        if (!causes.isEmpty()) {
            return shortened(causes);
        }
        if (rates.pValueOfChange(settings.searched()) > settings.alpha()) {
            return causes;
        }
        causes = allButOneValue();
        return causes.isEmpty() ? spanOf(settings.searched()).map(this::during).orElse(List.of()) : causes;
    }

    /** Several values that changed alike are one finding, if they are all of their column's but one. */
    private List<CauseSearch.Cause> shortened(List<CauseSearch.Cause> causes) {
        List<Cover> rules = causes.stream().map(CauseSearch.Cause::rule).toList();
        if (rules.size() < MIN_JOINED
                || rules.stream()
                                .flatMap(Cover::allConditions)
                                .map(Condition::column)
                                .distinct()
                                .count()
                        > 1) {
            return causes;
        }
        Cover all = Cover.union(rules);
        if (rules.stream().anyMatch(rule -> Math.abs(rates.testedScore(rule, all.difference(rule))) >= CLEAR_SCORE)) {
            return causes;
        }
        Population metric = rates.sides.metric();
        long rows = metric.figures(all).rows();
        List<CauseSearch.Cause> joined = allButOneValue().stream()
                .filter(cause -> metric.figures(cause.rule()).rows() == rows
                        && metric.figures(cause.rule().semijoin(all)).rows() == rows)
                .toList();
        return joined.isEmpty() ? causes : joined;
    }

    private List<CauseSearch.Cause> allButOneValue() {
        return new CauseSearch(
                        new SparedObjective(rates),
                        settings.searched(),
                        settings.forOneCondition(settings.alpha()),
                        WITH_SECOND_LOOKS)
                .find().stream()
                        .filter(spared -> spared.rule().conditions().getFirst().operator() == Operator.EQUAL)
                        .filter(spared -> Math.min(
                                        rates.sides.share(spared.rule(), TwoSides.FIRST),
                                        rates.sides.share(spared.rule(), TwoSides.SECOND))
                                >= MIN_SPARED)
                        .map(spared -> {
                            Condition value = spared.rule().conditions().getFirst();
                            Cover rule = Cover.select(Condition.of(value.column(), Operator.NOT_EQUAL, value.value()));
                            return new CauseSearch.Cause(rule, rule, spared.rule(), spared.score(), spared.pValue());
                        })
                        .toList();
    }

    /** A cause that began late or ended early is diluted by the other times. */
    private List<CauseSearch.Cause> during(Span span) {
        return new CauseSearch(rates, settings.searched().difference(quietRows(span)), settings, WITH_SECOND_LOOKS)
                .find();
    }
}

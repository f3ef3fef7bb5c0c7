package org.adit.server.mining.compare;

import java.util.List;
import java.util.Optional;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;

/** Finds the groups that behave differently. A real change without any is looked at twice more, before it is called the same everywhere. */
record RateSearch(ChangeObjective rates, CompareSettings settings, Optional<Onset> onset) {
    /** Half of the level goes to the search for shifts of mix. */
    private static final int SEARCHES = 2;

    private static final int WITH_SECOND_LOOKS = 2 * SEARCHES;

    /** A change has not spared a value that has less than this share of the rows. Such a value is merely odd. */
    private static final double MIN_SPARED = 0.05;

    /** The standard score by which a weekday or an hour must matter since a cause began. */
    private static final double PERIODIC_SCORE = 3;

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
        return onset.flatMap(clock -> clock.ofAll(rates, wider))
                .map(start -> wider.difference(earlyRows(start)))
                .filter(rows -> Math.signum(cause.score())
                                * rates.testedScore(rows.and(periodic), rows.difference(Cover.select(periodic)))
                        < PERIODIC_SCORE)
                .isPresent();
    }

    /** Those of the later period before a start. */
    private Cover earlyRows(Condition start) {
        return rates.sides.second().difference(Cover.select(start));
    }

    private List<CauseSearch.Cause> withSecondLooks() {
        List<CauseSearch.Cause> causes = new CauseSearch(rates, settings.searched(), settings, SEARCHES).find();
        if (!causes.isEmpty() || rates.pValueOfChange(settings.searched()) > settings.alpha()) {
            return causes;
        }
        causes = allButOneValue();
        return causes.isEmpty()
                ? onset.flatMap(clock -> clock.ofAll(rates, settings.searched()))
                        .map(this::since)
                        .orElse(List.of())
                : causes;
    }

    private List<CauseSearch.Cause> allButOneValue() {
        return new CauseSearch(
                        new SparedObjective(rates),
                        settings.searched(),
                        settings.forOneCondition(settings.alpha()),
                        WITH_SECOND_LOOKS)
                .find().stream()
                        .filter(spared -> spared.rule().conditions().getFirst().operator() == Operator.EQUAL)
                        .filter(spared -> rates.sides.share(spared.rule(), TwoSides.SECOND) >= MIN_SPARED)
                        .map(spared -> {
                            Condition value = spared.rule().conditions().getFirst();
                            Cover rule = Cover.select(Condition.of(value.column(), Operator.NOT_EQUAL, value.value()));
                            return new CauseSearch.Cause(rule, rule, spared.rule(), spared.score(), spared.pValue());
                        })
                        .toList();
    }

    /** A cause that began late is diluted by the time before it. */
    private List<CauseSearch.Cause> since(Condition start) {
        return new CauseSearch(rates, settings.searched().difference(earlyRows(start)), settings, WITH_SECOND_LOOKS).find();
    }
}

package org.adit.server.mining.objective;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Lanes;
import org.adit.protocol.primitives.Primitives;
import org.adit.protocol.primitives.Totals;
import org.adit.server.mining.Figures;
import org.adit.server.mining.Histograms;
import org.adit.server.mining.objective.quality.Baseline;
import org.adit.server.mining.observation.Observations;
import org.jspecify.annotations.Nullable;

/** Some rows with an objective, in which rules are counted and tested. It remembers what it has counted. One thread calls. */
public final class Population {
    private static final int MAX_REMEMBERED = 50_000;

    private final Observations observations;
    private final Primitives data;
    private final EffectiveSize effectiveSize;
    private final Objective objective;
    private final Cover rows;
    private final Lanes lanes;

    private final Map<Cover, Figures> known = new HashMap<>();
    private final Map<ColumnInCover, Totals> knownTotals = new HashMap<>();
    private final Figures total;
    private final Figures compared;
    private final Map<LanesInCover, Figures> knownSums = new HashMap<>();

    /** How many times the variance of a sum is that of as many independent counts, with and without regard to units. */
    private final double inflation;

    private final double countsPerRow;

    private record LanesInCover(Lanes lanes, Cover cover) {}

    private record ColumnInCover(String column, Cover cover) {}

    /** All rows of the objective. */
    public Population(Observations observations, Objective objective) {
        this.observations = objective.countedIn(observations);
        this.data = this.observations.data();
        this.objective = objective;
        this.effectiveSize = new EffectiveSize(this.observations, objective);
        this.rows = objective.population();
        this.lanes = objective.lanes();
        this.total = objective.total();
        this.compared = total;
        this.countsPerRow = effectiveSize.countsPerRow(rows, total.rows());
        this.inflation = total.rows() / effectiveSize.of(rows, total.rows());
        known.put(Cover.ALL, total);
    }

    private Population(Population whole, Cover rows, Lanes lanes, @Nullable Figures compared) {
        this.data = whole.data;
        this.objective = whole.objective;
        this.rows = rows;
        this.lanes = lanes;
        this.observations = whole.observations;
        this.effectiveSize = whole.effectiveSize;
        this.countsPerRow = whole.countsPerRow;
        this.inflation = whole.inflation;
        this.total = figures(Cover.ALL);
        this.compared = compared != null ? compared : total;
    }

    public Population within(Cover part) {
        return part.equals(Cover.ALL) ? this : new Population(this, rows.semijoin(part), lanes, null);
    }

    /** The same rows, with rules compared to a population that holds them. */
    public Population against(Population whole) {
        return new Population(this, rows, lanes, whole.compared);
    }

    /** The same rows with a target that has nothing to do with any column. It can be searched, but not tested. */
    public Population shuffled(long seed) {
        return new Population(this, rows, objective.shuffled(rows, compared, seed), null);
    }

    public Primitives data() {
        return data;
    }

    public Observations observations() {
        return observations;
    }

    public Objective objective() {
        return objective;
    }

    public Lanes lanes() {
        return lanes;
    }

    public Figures total() {
        return total;
    }

    /** The figures that rules are compared with. They are the {@link #total}, except after {@link #against}. */
    public Figures compared() {
        return compared;
    }

    /** The compared rows as a quality sees them. Its standard errors allow for weights and units. */
    public Baseline baseline(int sign) {
        return calibrated(objective.baseline(compared, sign));
    }

    Baseline calibrated(Baseline ofRows) {
        return new Baseline(ofRows.rows(), ofRows.sum(), ofRows.deviation() * Math.sqrt(inflation));
    }

    /** How many counts an average row of a survey has. It is 1 without fractional weights. */
    public double countsPerRow() {
        return countsPerRow;
    }

    /** How many independent observations a rule's rows are worth. */
    public double observationsIn(Cover rule) {
        return effectiveSize.of(rowsOf(rule), figures(rule).rows());
    }

    /** The same for a rule, and for the other rows of a wider one. */
    Sides sides(Cover inner, Cover outer) {
        return effectiveSize.of(
                rowsOf(inner),
                figures(inner).rows(),
                rowsOf(outer),
                figures(outer).rows());
    }

    /** A rule's rows as they are reported. */
    public Number rowsIn(Cover rule) {
        return observations.rowsOf(rowsOf(rule), figures(rule).rows());
    }

    public Tally tally(Cover rule) {
        return new Tally(rowsIn(rule), objective.counts(this, rule));
    }

    /** What a rule's rows add up to in other lanes than those of the search. */
    Figures sums(Cover rule, Lanes other) {
        return knownSums.computeIfAbsent(
                new LanesInCover(other, rowsOf(rule)),
                key -> Histograms.figures(data, List.of(key.cover()), other).getFirst());
    }

    /** Whether there is anything to explain. */
    public boolean varies() {
        return compared.rows() > 1 && objective.baseline(compared, 1).deviation() > 0;
    }

    /** A rule's rows as the engine knows them. */
    public Cover rowsOf(Cover rule) {
        return rows.semijoin(rule);
    }

    public Figures figures(Cover rule) {
        Figures figures = known.get(rule);
        return figures != null ? figures : figures(List.of(rule)).getFirst();
    }

    /** Whether {@link #figures} can answer without counting. */
    public boolean knows(Cover rule) {
        return known.containsKey(rule);
    }

    public List<Figures> figures(List<Cover> rules) {
        if (known.size() > MAX_REMEMBERED) {
            known.clear();
        }
        List<Cover> lacking = rules.stream()
                .filter(rule -> !known.containsKey(rule))
                .distinct()
                .toList();
        if (!lacking.isEmpty()) {
            List<Figures> counted =
                    Histograms.figures(data, lacking.stream().map(this::rowsOf).toList(), lanes);
            for (int i = 0; i < lacking.size(); i++) {
                known.put(lacking.get(i), counted.get(i));
            }
        }
        return rules.stream().map(rule -> requireNonNull(known.get(rule))).toList();
    }

    /** Spares counting a rule that a search has counted in these rows. */
    public void remember(Cover rule, Figures figures) {
        known.put(rule, figures);
    }

    /** The exact sum and spread of a column in a rule's rows. */
    public Totals totals(Cover rule, String column) {
        return knownTotals.computeIfAbsent(
                new ColumnInCover(column, rowsOf(rule)),
                key -> data.totals(List.of(key.cover()), column).getFirst());
    }

    /**
     * The chance that rows drawn at random from {@code outer} lie as far in this direction as its part {@code inner} does.
     * It makes no allowance for a search.
     */
    public double pValue(Cover inner, Cover outer, int sign) {
        List<Figures> both = figures(List.of(inner, outer));
        Figures part = both.getFirst();
        Figures all = both.getLast();
        return part.rows() == 0 || part.rows() == all.rows() || sign * objective.gain(part, all) <= 0
                ? 1
                : Math.max(
                        objective.pValue(this, inner, outer, sign),
                        effectiveSize.pValueByUnits(rowsOf(inner), rowsOf(outer)));
    }

    /** The same to stand beside the two values. With ties, quantiles can be equal although the rows beyond them differ. */
    public double pValueOfReported(Cover inner, Cover outer, int sign) {
        boolean differs = estimate(inner)
                .flatMap(part -> estimate(outer).map(all -> part.value() != all.value()))
                .orElse(true);
        return differs ? pValue(inner, outer, sign) : 1;
    }

    /** Nothing for a rule without rows, or in whose rows the objective has no value. */
    public Optional<IntervalEstimate> estimate(Cover rule) {
        return figures(rule).rows() > 0 && objective.mayHaveValue(figures(rule))
                ? Optional.of(objective.estimate(this, rule)).filter(estimate -> !Double.isNaN(estimate.value()))
                : Optional.empty();
    }
}

package org.adit.server.mining.objective;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.HistogramRequest;
import org.adit.protocol.primitives.Lanes;
import org.adit.protocol.primitives.Primitives;
import org.adit.protocol.primitives.Totals;
import org.adit.server.mining.Figures;
import org.jspecify.annotations.Nullable;

/** Some rows with an objective, in which rules are counted and tested. It remembers what it has counted. One thread calls. */
public final class Population {
    private static final int MAX_REMEMBERED = 50_000;

    private final Primitives data;
    private final Objective objective;
    private final Cover rows;
    private final Lanes lanes;

    /** Any column's histogram has the totals of a cover, and the one with the fewest values is the quickest. */
    private final String countedColumn;

    private final Map<Cover, Figures> known = new HashMap<>();
    private final Map<ColumnInCover, Totals> knownTotals = new HashMap<>();
    private final Figures total;
    private final Figures compared;

    private record ColumnInCover(String column, Cover cover) {}

    /** All rows of the objective. */
    public Population(Primitives data, Objective objective) {
        this.data = data;
        this.objective = objective;
        this.rows = objective.population();
        this.lanes = objective.lanes();
        this.countedColumn = data.table().columns().stream()
                .min(Comparator.comparingLong(ColumnInfo::distinct))
                .orElseThrow()
                .name();
        this.total = objective.total();
        this.compared = total;
        known.put(Cover.ALL, total);
    }

    private Population(Population whole, Cover rows, Lanes lanes, @Nullable Figures compared) {
        this.data = whole.data;
        this.objective = whole.objective;
        this.rows = rows;
        this.lanes = lanes;
        this.countedColumn = whole.countedColumn;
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

    /** Whether there is anything to explain. */
    public boolean varies() {
        return compared.rows() > 1 && objective.baseline(compared, 1).deviation() > 0;
    }

    /** A rule's rows as the engine knows them. */
    public Cover rowsOf(Cover rule) {
        return rows.semijoin(rule);
    }

    public Figures figures(Cover rule) {
        return figures(List.of(rule)).getFirst();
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
            List<List<Histogram>> counted = data.histograms(
                    lacking.stream()
                            .map(rule -> new HistogramRequest(rowsOf(rule), List.of(countedColumn)))
                            .toList(),
                    lanes);
            for (int i = 0; i < lacking.size(); i++) {
                known.put(lacking.get(i), Figures.ofAllBins(counted.get(i).getFirst()));
            }
        }
        return rules.stream().map(rule -> requireNonNull(known.get(rule))).toList();
    }

    /** Spares counting a rule that a search has counted in these rows. */
    public void remember(Cover rule, Figures figures) {
        known.put(rule, figures);
    }

    /** The exact sum and spread of a column in a rule's rows. */
    Totals totals(Cover rule, String column) {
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
                : objective.pValue(this, inner, outer, sign);
    }

    /** Nothing for a rule without rows. */
    public Optional<IntervalEstimate> estimate(Cover rule) {
        return figures(rule).rows() == 0 ? Optional.empty() : Optional.of(objective.estimate(this, rule));
    }
}

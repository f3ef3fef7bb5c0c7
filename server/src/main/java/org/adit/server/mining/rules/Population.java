package org.adit.server.mining.rules;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.HistogramRequest;
import org.adit.protocol.primitives.Measure;
import org.adit.protocol.primitives.Primitives;
import org.jspecify.annotations.Nullable;

/** Some rows with a target, in which rules are counted. It remembers what it has counted. One thread calls. */
public final class Population {
    private static final int MAX_REMEMBERED = 50_000;

    private final Primitives data;
    private final Cover rows;
    private final Measure measure;
    private final double maxWeight;
    /** Any column's histogram has the totals of a cover, and the one with the fewest values is the quickest. */
    private final String countedColumn;

    private final Map<Cover, Figures> known = new HashMap<>();
    private final Baseline baseline;
    private final Figures total;

    public Population(Primitives data, Target target) {
        this.data = data;
        this.rows = target.population();
        this.measure = target.measure();
        this.maxWeight = target.maxWeight();
        this.baseline = target.baseline();
        this.total = new Figures(baseline.rows(), (long) baseline.sum());
        this.countedColumn = data.table().columns().stream()
                .min(Comparator.comparingLong(ColumnInfo::distinct))
                .orElseThrow()
                .name();
        if (target instanceof ClassTarget classes) {
            known.put(Cover.ALL, new Figures(classes.rows(), classes.positives()));
        }
    }

    private Population(Population whole, Cover rows, Measure measure, @Nullable Baseline standard) {
        this.data = whole.data;
        this.rows = rows;
        this.measure = measure;
        this.maxWeight = whole.maxWeight;
        this.countedColumn = whole.countedColumn;
        Figures all = figures(Cover.ALL);
        this.total = all;
        // The deviation of a number scales all qualities alike, so the whole's will do.
        double deviation = isOfClass() ? Math.sqrt(all.mean() * (1 - all.mean())) : whole.baseline.deviation();
        this.baseline = standard != null ? standard : new Baseline(all.rows(), (double) all.sum(), deviation);
    }

    public Population within(Cover part) {
        return part.equals(Cover.ALL) ? this : new Population(this, rows.semijoin(part), measure, null);
    }

    /** The same rows, with rules compared to a population that holds them. */
    public Population against(Population whole) {
        return new Population(this, rows, measure, whole.baseline);
    }

    public Figures total() {
        return total;
    }

    /** The same rows with a target that no column has to do with: numbers shuffled, or a class drawn at its rate. */
    public Population shuffled(long seed) {
        return new Population(
                this,
                rows,
                measure instanceof Measure.Sum sum
                        ? new Measure.Sum(sum.column(), sum.origin(), sum.scale(), new Measure.Shuffle(rows, seed))
                        : new Measure.Membership(Cover.sample(baseline.sum() / baseline.rows(), seed)),
                null);
    }

    /** Whether there is anything to explain. */
    public boolean varies() {
        return baseline.rows() > 1 && baseline.deviation() > 0;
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
                    measure);
            for (int i = 0; i < lacking.size(); i++) {
                Histogram histogram = counted.get(i).getFirst();
                known.put(lacking.get(i), new Figures(histogram.totalCount(), histogram.totalSum()));
            }
        }
        return rules.stream().map(rule -> requireNonNull(known.get(rule))).toList();
    }

    /** Spares counting a rule that a search has counted in these rows. */
    public void remember(Rule rule) {
        known.put(rule.cover(), new Figures(rule.rows(), rule.sum()));
    }

    /** A rule's rows as the engine knows them. */
    public Cover rowsOf(Cover rule) {
        return rows.semijoin(rule);
    }

    public boolean isOfClass() {
        return measure instanceof Measure.Membership;
    }

    public Primitives data() {
        return data;
    }

    public Measure measure() {
        return measure;
    }

    public double maxWeight() {
        return maxWeight;
    }

    public Baseline baseline() {
        return baseline;
    }
}

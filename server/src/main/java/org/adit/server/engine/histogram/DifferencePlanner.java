package org.adit.server.engine.histogram;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.adit.protocol.condition.Cover;
import org.adit.server.engine.select.RowSample;
import org.adit.server.engine.select.RowSet;

/**
 * Chooses for each job the base that leaves the fewest rows to count. The rules of a beam overlap heavily, so most jobs
 * count only a small part of their cover.
 *
 * <p>A base is the job's parent, its parent without a sibling, or any other cover whose histograms are known. For
 * example, if {@code age >= 30} is known, {@code age >= 32} follows by subtracting the rows of ages 30 and 31.
 *
 * <p>The method is Prim's algorithm for a minimum spanning tree. The distance between two covers is the number of rows
 * that are in only one of them, estimated from their {@link RowSample}s. The cheapest job is planned next, and is then
 * offered as a base to all that are left. So planning is quadratic in the jobs of a batch. A poor estimate costs only
 * time, and a job without a good base counts all its rows.
 */
final class DifferencePlanner {
    private final List<Choice> open = new ArrayList<>();
    private final Map<Cover, HistogramJob.KnownCover> knownByCover = new HashMap<>();
    private final double rowsPerSampledRow;

    private DifferencePlanner(long tableRows) {
        rowsPerSampledRow = RowSample.rowsPerBit(tableRows);
    }

    /** Gives each job its base, and returns the jobs in an order in which each base is finished first. */
    static List<HistogramJob> plan(
            List<HistogramJob> jobs,
            List<HistogramJob.KnownCover> known,
            Function<HistogramJob, HistogramJob.KnownCover> onceCounted,
            long tableRows) {
        DifferencePlanner planner = new DifferencePlanner(tableRows);
        jobs.forEach(job -> planner.open.add(new Choice(job)));
        known.forEach(base -> planner.knownByCover.put(base.cover().cover(), base));
        known.forEach(planner::offer);
        List<HistogramJob> ordered = new ArrayList<>();
        while (!planner.open.isEmpty()) {
            Choice cheapest = Collections.min(planner.open, Comparator.comparingDouble(choice -> choice.rows));
            planner.open.remove(cheapest);
            ordered.add(cheapest.job);
            planner.offer(onceCounted.apply(cheapest.job));
        }
        return ordered;
    }

    private void offer(HistogramJob.KnownCover known) {
        knownByCover.putIfAbsent(known.cover().cover(), known);
        HistogramJob.KnownCover parent = knownByCover.get(known.cover().parent());
        for (Choice choice : open) {
            consider(choice, new HistogramJob.Base(known, null));
            if (parent != null
                    && choice.job.cover().parent().equals(known.cover().parent())) {
                consider(choice, new HistogramJob.Base(parent, known));
            }
        }
    }

    private void consider(Choice choice, HistogramJob.Base base) {
        RowSet wanted = choice.job.cover().rows();
        double rows = (double) Math.abs(wanted.count() - base.count());
        if (rows < choice.rows && !base.isParentOf(choice.job)) {
            // Only the smaller of the two deltas is estimated. The larger exceeds it by the exact difference of the
            // counts.
            RowSample sample = base.sample();
            int smallerDelta = (wanted.count() < base.count() ? wanted.sample() : sample).count()
                    - sample.countShared(wanted.sample());
            rows += (2 * smallerDelta + 1) * rowsPerSampledRow;
        }
        if (rows < choice.rows && base.hasColumnsOf(choice.job)) {
            choice.rows = rows;
            choice.job.deriveFrom(base);
        }
    }

    /** A job, and the rows that it counts with the best base so far. */
    private static final class Choice {
        final HistogramJob job;
        double rows;

        Choice(HistogramJob job) {
            this.job = job;
            this.rows = (double) job.cover().rows().count();
        }
    }
}

package org.adit.server.mining.compare;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.protocol.Value;
import org.adit.server.mining.Figures;
import org.adit.server.mining.RunningFigures;

/**
 * Fits a window to the later period: inside it a group is off by one amount, and outside it is as it was before. A start counts only if it
 * fits clearly better than the whole period does, and an end only if it fits clearly better again.
 *
 * @param score of a group and the other rows, as a search has it
 * @param earlier the figures of the two in the earlier period
 * @param tested the score of the whole later period in a test, which tells by how much a search's scores are too high
 * @param mostTrust what may multiply their squares at most, which is above 1 where rows vary less than a search assumes
 * @param isAlone whether there are no other rows to cancel a weekly rhythm, whose busy days look like a window
 */
record WindowFit(
        ToDoubleBiFunction<Figures, Figures> score,
        List<Figures> earlier,
        double tested,
        double mostTrust,
        boolean isAlone) {
    /** What an edge must add to the squared score. That is the 1% level for a change point among a few hundred. */
    private static final double MIN_GAIN = 14;

    /** The squared score of a window that is not known to hold a cause, and is the best of thousands. */
    private static final double MIN_ALONE = 25;

    /** A stretch of time, with the figures of the group and of the rows that it is compared with. */
    record Stretch(Value start, Value end, Figures group, Figures others) {}

    /** The stretches from one up to, but without, another. */
    record Window(int from, int to) {}

    WindowFit scoredBy(ToDoubleBiFunction<Figures, Figures> other) {
        return new WindowFit(other, earlier, tested, mostTrust, isAlone);
    }

    Window clearest(List<Stretch> stretches) {
        int size = stretches.size();
        Window whole = new Window(0, size);
        Window step = new Window(bestStart(stretches), size);
        Window best = beats(step, whole, stretches) ? step : whole;
        Optional<Window> closed = IntStream.range(1, size)
                .mapToObj(end -> new Window(bestStart(stretches.subList(0, end)), end))
                .max(Comparator.comparingDouble(window -> Math.abs(scoreOf(window, stretches))));
        if (closed.isEmpty() || !beats(closed.get(), best, stretches)) {
            return best;
        }
        Window opening = new Window(0, closed.get().to());
        return beats(closed.get(), opening, stretches)
                ? closed.get()
                : beats(opening, best, stretches) ? opening : best;
    }

    /** The stretch from which on the group differs most clearly from the earlier period. */
    private int bestStart(List<Stretch> stretches) {
        RunningFigures group = new RunningFigures(earlier.getFirst());
        RunningFigures others = new RunningFigures(earlier.getLast());
        int best = 0;
        double highest = 0;
        for (int start = stretches.size() - 1; start >= 0; start--) {
            double own = clearness(
                    group.add(stretches.get(start).group()),
                    others.add(stretches.get(start).others()));
            if (own >= highest) {
                highest = own;
                best = start;
            }
        }
        return best;
    }

    /** How clearly a group differs, in either direction. It is NaN where that cannot be told. */
    double clearness(Figures group, Figures others) {
        return Math.abs(score.applyAsDouble(group, others));
    }

    /** Whether a window fits better beyond chance, and the time on either side of it shows next to nothing of the change. */
    private boolean beats(Window window, Window other, List<Stretch> stretches) {
        double inside = scoreOf(window, stretches);
        double trust = Math.min(mostTrust, Math.pow(tested / scoreOf(new Window(0, stretches.size()), stretches), 2));
        return (inside * inside - Math.pow(scoreOf(other, stretches), 2)) * trust >= MIN_GAIN
                && (isAlone ? inside * inside * trust >= MIN_ALONE : inside * tested > 0)
                && Stream.of(new Window(0, window.from()), new Window(window.to(), stretches.size()))
                        .mapToDouble(outside -> scoreOf(outside, stretches) * Math.signum(inside))
                        .allMatch(outside -> (isAlone ? Math.abs(outside) : outside) * Math.sqrt(trust)
                                < Math.max(3, Math.abs(inside) * Math.sqrt(Math.max(1, trust)) / 5));
    }

    private double scoreOf(Window window, List<Stretch> stretches) {
        RunningFigures group = new RunningFigures(earlier.getFirst());
        RunningFigures others = new RunningFigures(earlier.getLast());
        for (Stretch stretch : stretches.subList(window.from(), window.to())) {
            group.add(stretch.group());
            others.add(stretch.others());
        }
        double own = score.applyAsDouble(group, others);
        return Double.isFinite(own) ? own : 0;
    }
}

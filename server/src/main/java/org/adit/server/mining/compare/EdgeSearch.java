package org.adit.server.mining.compare;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.adit.protocol.Value;
import org.adit.server.mining.RunningFigures;
import org.adit.server.mining.compare.WindowFit.Stretch;
import org.jspecify.annotations.Nullable;

/**
 * Moves the edges of a window to their best exact places. It sees the stretches of the later period once, in order of time, and keeps
 * none of them, as there may be one for every row.
 *
 * <p>The start is the place from which the rest of the rough window differs most clearly; of equal ones, the earliest. The end is the
 * place up to which the time since that start does; of equal ones, the latest. So the search for the end begins anew whenever the start
 * moves. There is always a stretch before a start and after an end.
 */
final class EdgeSearch {
    private final WindowFit fit;
    private final boolean starts;
    private final boolean waitsForRows;

    /** The earlier period with what is still to come of the rough window. */
    private final RunningFigures groupAhead;

    private final RunningFigures othersAhead;

    /** The earlier period with what has come since the start. */
    private final RunningFigures groupSince;

    private final RunningFigures othersSince;

    private @Nullable Stretch previous;
    private boolean startMustMove;
    private double startScore = -1;
    private double endScore = -1;
    private @Nullable Edge start;
    private @Nullable Edge end;

    /** The values on the two sides of an edge. */
    record Edge(Value before, Value after) {}

    /**
     * Prepares the search.
     *
     * @param upToEnd the stretches up to the end of the rough window
     * @param starts whether that window starts inside the period
     * @param waitsForRows whether a start moves on to the group's next rows
     */
    EdgeSearch(WindowFit fit, List<Stretch> upToEnd, boolean starts, boolean waitsForRows) {
        this.fit = fit;
        this.starts = starts;
        this.waitsForRows = waitsForRows;
        this.groupAhead = new RunningFigures(fit.earlier().getFirst());
        this.othersAhead = new RunningFigures(fit.earlier().getLast());
        this.groupSince = new RunningFigures(groupAhead);
        this.othersSince = new RunningFigures(othersAhead);
        for (Stretch stretch : upToEnd) {
            groupAhead.add(stretch.group());
            othersAhead.add(stretch.others());
        }
    }

    void add(Stretch stretch, boolean isBeforeRoughEnd) {
        boolean isStart = starts && isBeforeRoughEnd && movesStart(stretch);
        if (previous != null) {
            Edge edge = new Edge(previous.end(), stretch.start());
            if (isStart) {
                start = edge;
                endScore = -1;
                groupSince.set(fit.earlier().getFirst());
                othersSince.set(fit.earlier().getLast());
            } else {
                tryEnd(edge);
            }
        }
        groupSince.add(stretch.group());
        othersSince.add(stretch.others());
        previous = stretch;
    }

    private boolean movesStart(Stretch stretch) {
        double score = fit.clearness(groupAhead, othersAhead);
        groupAhead.subtract(stretch.group());
        othersAhead.subtract(stretch.others());
        boolean moves = startMustMove || score > startScore;
        startScore = score > startScore ? score : startScore;
        startMustMove =
                previous == null || (moves && waitsForRows && stretch.group().rows() == 0);
        return moves;
    }

    /** While no place has a score, the latest is taken. */
    private void tryEnd(Edge edge) {
        double score = fit.clearness(groupSince, othersSince);
        if (score >= endScore) {
            endScore = score;
            end = edge;
        } else if (endScore < 0) {
            end = edge;
        }
    }

    Edge start() {
        return requireNonNull(start);
    }

    Edge end() {
        return requireNonNull(end);
    }
}

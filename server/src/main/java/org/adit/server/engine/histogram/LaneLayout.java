package org.adit.server.engine.histogram;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Lane;
import org.adit.protocol.primitives.Lanes;

/**
 * How a histogram scan counts each added lane. A lane's condition takes a bit of the signature, which costs nothing for each
 * column. Its numbers are summed row by row, once for all lanes that differ only in their conditions. After the first few
 * conditions the amounts are masked instead, because each bit doubles the tables and leaves room for one cover fewer.
 */
final class LaneLayout {
    private static final int MAX_CONDITION_BITS = 3;

    /** Stands for the rows themselves among the sums. */
    static final int COUNTED = -1;

    private final List<Lane> conditions = new ArrayList<>();
    private final List<Lane> summed = new ArrayList<>();
    private final List<Part> parts = new ArrayList<>(List.of(new Part(COUNTED, 0)));

    /** A lane is one of the sums, over the rows that meet the conditions whose bits are set. */
    record Part(int sum, int required) {}

    LaneLayout(Lanes lanes) {
        for (Lane lane : lanes.added()) {
            Lane everywhere = new Lane(Cover.ALL, lane.factors(), lane.scale(), lane.shuffle());
            Lane condition = Lane.count(lane.rows());
            boolean takesBit = !lane.equals(everywhere)
                    && (lane.isCount() || lanes.added().contains(everywhere))
                    && (conditions.size() < MAX_CONDITION_BITS || conditions.contains(condition));
            Lane rest = takesBit ? everywhere : lane;
            parts.add(new Part(
                    rest.equals(Lane.ROWS) ? COUNTED : positionIn(summed, rest),
                    takesBit ? 1 << positionIn(conditions, condition) : 0));
        }
    }

    private static int positionIn(List<Lane> known, Lane lane) {
        if (!known.contains(lane)) {
            known.add(lane);
        }
        return known.indexOf(lane);
    }

    /** The lanes that a scan reads: the conditions from the lowest bit, and then the sums. */
    Lanes read() {
        return new Lanes(Stream.concat(conditions.stream(), summed.stream()).toList());
    }

    int conditions() {
        return conditions.size();
    }

    int sums() {
        return summed.size();
    }

    /** One for each lane that was asked for, that of the rows included. */
    List<Part> parts() {
        return parts;
    }

    /** The number of different signatures in a scan of this many deltas. */
    int signatures(int deltas) {
        return 1 << (conditions.size() + deltas);
    }

    /** The bytes of a cell that a scan keeps busy. A single sum mostly shares its long with the rows. */
    int usedBytes() {
        return summed.isEmpty() ? Integer.BYTES : summed.size() == 1 ? Long.BYTES : (1 + summed.size()) * Long.BYTES;
    }

    /** The same with a margin for adding the table up, and with the full-width cells of a single sum. */
    int cellBytes() {
        return usedBytes() + (summed.size() == 1 ? 3 : 1) * Long.BYTES;
    }
}

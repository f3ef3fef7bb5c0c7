package org.adit.server.mining.compare;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The factor by which a cell's peers changed, which are the other cells with its value of one column. If one of four regions halves, a
 * quarter of all cells move, and that is too many for a quantile to ignore. Held against their peers, they show the usual noise again.
 */
final class PeerFactors {
    /** One of more values has too few cells to hide the noise. And if many values all move apart, that is noise itself. */
    private static final int MAX_VALUES = 8;

    /** Fewer cells agree with their peers by chance. */
    private static final int MIN_CELLS = 6;

    private PeerFactors() {}

    /** For each column of few values, the factors of the cells that have peers. */
    static List<Map<List<Integer>, Double>> byColumn(Map<List<Integer>, Shift> shifts) {
        List<Map.Entry<List<Integer>, Shift>> cells = shifts.entrySet().stream()
                .filter(cell -> cell.getValue().from() > 0 && cell.getValue().to() > 0)
                .toList();
        if (cells.size() < MIN_CELLS) {
            return List.of();
        }
        return IntStream.range(0, cells.getFirst().getKey().size())
                .mapToObj(axis -> cells.stream()
                        .collect(Collectors.groupingBy(cell -> cell.getKey().get(axis)))
                        .values())
                .filter(byValue -> byValue.size() <= MAX_VALUES)
                .map(PeerFactors::within)
                .toList();
    }

    /** The median leaves the cell itself out, or the cells would seem to move less than they do. */
    private static Map<List<Integer>, Double> within(Collection<List<Map.Entry<List<Integer>, Shift>>> byValue) {
        Map<List<Integer>, Double> factors = new HashMap<>();
        for (List<Map.Entry<List<Integer>, Shift>> peers : byValue) {
            if (peers.size() > 1) {
                double[] sorted = peers.stream()
                        .mapToDouble(cell -> factorOf(cell.getValue()))
                        .sorted()
                        .toArray();
                int middle = (sorted.length - 1) / 2;
                peers.forEach(cell -> factors.put(
                        cell.getKey(), sorted[factorOf(cell.getValue()) <= sorted[middle] ? middle + 1 : middle]));
            }
        }
        return factors;
    }

    private static double factorOf(Shift shift) {
        return shift.to() / shift.from();
    }
}

package org.adit.server.mining.rules.search;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import org.adit.protocol.Value;
import org.adit.protocol.primitives.BinReader;
import org.adit.protocol.primitives.Bins;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.ValueCounts;
import org.adit.protocol.primitives.ValueRun;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.Figures;
import org.adit.server.mining.Histograms;
import org.adit.server.mining.RunningFigures;
import org.adit.server.mining.objective.Population;
import org.adit.server.mining.objective.Scorer;
import org.adit.server.mining.rules.search.ExactValues.Piece;

/**
 * All values of a column inside a rule, in blocks of a fixed number. An outline of each block is always at hand. The blocks
 * themselves are held only as far as {@link Primitives#valuesAtOnce} allows, and are read again when they are needed.
 */
final class ValueBlocks {
    private final Population population;
    private final ParentRule parent;
    private final Attribute attribute;
    private final Histogram histogram;
    private final int blockSize;
    private final List<Outline> outlines = new ArrayList<>();
    private final Map<Integer, ExactValues> held = new HashMap<>();

    /** What has been read of the next block. */
    private final List<Piece> pieces = new ArrayList<>();

    private int filled;

    /**
     * Inside a block, the gain of all values so far stays near the straight line from the block's start to its end.
     *
     * @param before the figures of all earlier values, and {@code after} those with the block's own
     * @param dip how far the gain falls below that line, and {@code rise} how far it gets above
     */
    record Outline(Value low, Value high, int size, Figures before, Figures after, double dip, double rise) {}

    /** Reads all values once. */
    ValueBlocks(Population population, ParentRule parent, Attribute attribute, Histogram histogram, int blockSize) {
        this.population = population;
        this.parent = parent;
        this.attribute = attribute;
        this.histogram = histogram;
        this.blockSize = blockSize;
        read(Histograms.occupiedBins(histogram), (bin, around, values) -> {
            for (int from = 0; from < values.size(); ) {
                from = fill(values, from, blockSize);
                if (filled == blockSize) {
                    addBlock();
                }
            }
        });
        if (filled > 0) {
            addBlock();
        }
    }

    private void read(List<Integer> bins, BinReader reader) {
        Histograms.readInOrder(
                population.data(), parent.rows(), attribute, population.lanes(), histogram, bins, reader);
    }

    /** Takes values until the block has this size, and returns the index of the first that is left. */
    private int fill(ValueCounts values, int from, int size) {
        int to = Math.min(values.size(), from + size - filled);
        pieces.add(new Piece(values, from, to));
        filled += to - from;
        return to;
    }

    private ExactValues takeBlock(Figures before) {
        ExactValues block =
                new ExactValues(before, List.copyOf(pieces), population.data().readsBinsInParts());
        pieces.clear();
        filled = 0;
        return block;
    }

    private void addBlock() {
        ExactValues block = takeBlock(
                outlines.isEmpty()
                        ? Figures.zero(histogram.lanes())
                        : outlines.getLast().after());
        if (held.size() < room()) {
            held.put(outlines.size(), block);
        }
        outlines.add(outlineOf(block));
    }

    private Outline outlineOf(ExactValues block) {
        Scorer scorer = parent.scorer();
        RunningFigures passed = new RunningFigures(histogram.lanes());
        int size = block.size();
        double slope = scorer.gain(block.between(0, block, size, passed)) / Math.max(1, passed.rows());
        double dip = 0;
        double rise = 0;
        for (int end = 1; end <= size; end++) {
            double gap = scorer.gain(block.between(0, block, end, passed)) - slope * passed.rows();
            dip = Math.max(dip, -gap);
            rise = Math.max(rise, gap);
        }
        return new Outline(block.value(0), block.value(size - 1), size, block.before(0), block.before(size), dip, rise);
    }

    List<Outline> outlines() {
        return outlines;
    }

    /** How many blocks may be held. An interval has two ends, so it is at least two. */
    int room() {
        return Math.max(2, population.data().valuesAtOnce() / blockSize);
    }

    /** A block that {@link #hold} has just been asked for. */
    ExactValues get(int block) {
        return requireNonNull(held.get(block));
    }

    /** Makes sure that these blocks are held, for which it may drop any other. */
    void hold(Set<Integer> blocks) {
        NavigableMap<Value, Integer> missing = new TreeMap<>();
        blocks.stream()
                .filter(block -> !held.containsKey(block))
                .forEach(block -> missing.put(outlines.get(block).high(), block));
        if (missing.isEmpty()) {
            return;
        }
        held.keySet().retainAll(blocks);
        Bins bins = attribute.bins();
        read(
                Histograms.occupiedBins(histogram).stream()
                        .filter(bin -> overlaps(
                                missing, bins.range(bin).low(), bins.range(bin).high()))
                        .toList(),
                new BinReader() {
                    @Override
                    public void read(int bin, Histogram around, ValueCounts values) {
                        refill(missing, values);
                    }

                    @Override
                    public IntPredicate needs(int bin, List<ValueRun> runs) {
                        return run -> overlaps(
                                missing, runs.get(run).low(), runs.get(run).high());
                    }
                });
    }

    /** The blocks are given by their highest values. */
    private boolean overlaps(NavigableMap<Value, Integer> blocks, Value low, Value high) {
        Map.Entry<Value, Integer> next = blocks.ceilingEntry(low);
        return next != null && outlines.get(next.getValue()).low().compareTo(high) <= 0;
    }

    private void refill(NavigableMap<Value, Integer> missing, ValueCounts values) {
        for (int from = 0; from < values.size() && !missing.isEmpty(); ) {
            Outline next = outlines.get(missing.firstEntry().getValue());
            from = values.value(from).compareTo(next.low()) < 0 ? from + 1 : fill(values, from, next.size());
            if (filled == next.size()) {
                held.put(missing.pollFirstEntry().getValue(), takeBlock(next.before()));
            }
        }
    }
}

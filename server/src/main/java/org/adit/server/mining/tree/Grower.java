package org.adit.server.mining.tree;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnType;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Limits;
import org.adit.protocol.Reporter;
import org.adit.protocol.Wording;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.LeafHistograms;
import org.adit.protocol.primitives.LeafReader;
import org.adit.protocol.primitives.LeafValues;
import org.adit.protocol.primitives.Partition;
import org.adit.protocol.primitives.Primitives;
import org.adit.protocol.primitives.ValueRun;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.tree.NodeSearch.BinToOpen;
import org.adit.server.runtime.Batches;
import org.adit.server.runtime.MemoryBudget;
import org.adit.server.runtime.Workers;
import org.jspecify.annotations.Nullable;

/**
 * Grows one decision tree, a level at a time. An instance is used once.
 *
 * <p>A leaf is open if its target varies and it has enough rows to be split. For all open leaves of a level together, it
 * counts the histograms, lets a {@link NodeSearch} for each leaf choose the bins that may hold its best split,
 * and fetches the exact values of those bins. Of two siblings only the smaller is counted, and the larger one's
 * histograms follow by subtraction from their parent's.
 *
 * <p>So a level takes one scan for the histograms, one for the opened bins, and perhaps one for {@link SliceCounter}. A
 * level that does not fit in the memory budget is done in batches, which takes more scans and gives the same tree.
 */
public final class Grower {
    /**
     * Each of these may take one such part of the budget: a pass's histograms, those kept for the next level, slices,
     * and opened bins.
     */
    private static final int BUDGET_PARTS = 10;

    /** A large table in which pruning would keep nothing of this many levels is taken for noise, whose deep levels are the slowest to grow. */
    public static final int TRIAL_DEPTH = 8;

    public static final long MIN_ROWS_TO_GIVE_UP = 100_000;

    private static final int BYTES_PER_OPENED_ROW = 24;
    private static final int BYTES_PER_OPENED_BIN = 2048;
    private static final int BYTES_PER_SEARCH = 256;

    private final Primitives data;
    private final Outcome outcome;
    private final Criterion criterion;
    private final List<Attribute> attributes;
    private final TreeSettings settings;
    private final Workers workers;
    private final Reporter reporter;
    private final Consumer<String> trace;
    private final long bytes;
    private final int nodesAtOnce;
    private final SliceCounter sliceCounter;
    private final List<Partition.Fork> forks = new ArrayList<>();
    private long started = System.nanoTime();
    private long passes;
    private long derived;
    private long openedBins;

    /** The open children of one node. If the parent's histograms were kept, only the smaller child is counted. */
    private record Siblings(
            List<GrowingNode> open,
            GrowingNode smaller,
            @Nullable LeafHistograms parent) {}

    public Grower(
            Outcome outcome,
            List<Attribute> attributes,
            TreeSettings settings,
            Workers workers,
            MemoryBudget budget,
            Reporter reporter,
            Consumer<String> trace) {
        this(outcome, attributes, settings, workers, budget, reporter, trace, SliceCounter.ROWS_PER_CELL);
    }

    Grower(
            Outcome outcome,
            List<Attribute> attributes,
            TreeSettings settings,
            Workers workers,
            MemoryBudget budget,
            Reporter reporter,
            Consumer<String> trace,
            double rowsPerSlicedCell) {
        this.workers = workers;
        this.data = outcome.observations().table();
        this.outcome = outcome;
        this.criterion = Criterion.of(outcome);
        this.attributes = attributes;
        this.settings = settings;
        this.reporter = reporter;
        this.trace = trace;
        this.bytes = budget.heapBytes() / BUDGET_PARTS;
        long nodeBytes = attributes.stream()
                .mapToLong(attribute -> BYTES_PER_SEARCH
                        + (long) attribute.bins().size() * (criterion.bytesPerBin() + Long.BYTES + Integer.BYTES))
                .sum();
        this.nodesAtOnce = Math.clamp(bytes / Math.max(1, nodeBytes), 2, Integer.MAX_VALUE);
        this.sliceCounter = new SliceCounter(data, attributes, criterion, workers, bytes, rowsPerSlicedCell);
    }

    public Tree grow() {
        MdlPruning pruning = new MdlPruning(criterion, attributes.size());
        LeafHistograms ofRoot =
                RootHistograms.count(outcome, criterion, settings.maxDepth() == 0 ? List.of() : attributes);
        passes++;
        GrowingNode root = new GrowingNode(0, criterion.total(ofRoot), criterion);
        List<Siblings> level = isOpen(root) ? List.of(new Siblings(List.of(root), root, null)) : List.of();
        for (int depth = 0; depth < settings.maxDepth() && !level.isEmpty(); depth++) {
            reporter.progress("Growing", depth, settings.maxDepth());
            long open =
                    level.stream().mapToLong(siblings -> siblings.open().size()).sum();
            Partition partition = partition();
            level = growLevel(
                    partition, level, depth == 0 ? batch -> Map.of(root, ofRoot) : batch -> count(partition, batch));
            traceLevel(depth, open);
            if (depth + 1 == TRIAL_DEPTH
                    && settings.mayGiveUp()
                    && root.rows / criterion.countsPerObservation >= MIN_ROWS_TO_GIVE_UP
                    && settings.pruning() == TreeSettings.Pruning.MDL
                    && pruning.keepsNothing(root)) {
                break;
            }
        }
        if (settings.pruning() == TreeSettings.Pruning.MDL) {
            pruning.prune(root);
        }
        List<Tree.Node> nodes = new ArrayList<>();
        root.addTo(nodes, criterion);
        Map<String, ColumnType> types = Stream.concat(
                        Stream.of(outcome.axis().column()),
                        nodes.stream()
                                .flatMap(node -> Stream.ofNullable(node.split()))
                                .map(split -> split.condition().column()))
                .distinct()
                .collect(Collectors.toMap(
                        name -> name, name -> data.table().column(name).type()));
        List<String> yesNoColumns = types.keySet().stream()
                .filter(name -> BooleanSpellings.isColumn(data, name))
                .sorted()
                .toList();
        return new Tree(
                outcome.axis().column(),
                outcome instanceof Classes ? outcome.axis().starts() : List.of(),
                types,
                yesNoColumns,
                nodes,
                outcome.observations().scale());
    }

    private Partition partition() {
        return new Partition(outcome.rows(), outcome.axis(), forks);
    }

    private boolean isOpen(GrowingNode node) {
        return !criterion.isPure(node.figures) && node.rows / 2 >= settings.minLeaf();
    }

    private List<Siblings> growLevel(
            Partition partition,
            List<Siblings> level,
            Function<List<Siblings>, Map<GrowingNode, LeafHistograms>> counter) {
        sliceCounter.startLevel();
        List<Siblings> next = new ArrayList<>();
        for (List<Siblings> batch : Batches.of(level, nodesAtOnce / 2)) {
            Map<GrowingNode, LeafHistograms> histograms = counter.apply(batch);
            bestSplits(partition, histograms).forEach((node, split) -> {
                GrowingNode.Fork fork = fork(node, split);
                List<GrowingNode> open = Stream.of(fork.left(), fork.right())
                        .filter(this::isOpen)
                        .toList();
                if (!open.isEmpty()) {
                    next.add(new Siblings(
                            open, fork.smaller(), next.size() < nodesAtOnce / 2 ? histograms.get(node) : null));
                }
            });
        }
        return next;
    }

    private void traceLevel(int depth, long open) {
        trace.accept(String.format(
                Locale.ROOT,
                "level %d: %s open, %,d derived by subtraction, %s opened, %s, %.1f ms",
                depth + 1,
                Wording.count(open, "node"),
                derived,
                Wording.count(openedBins, "bin"),
                Wording.count(passes, "scan"),
                (System.nanoTime() - started) / 1e6));
        started = System.nanoTime();
        passes = 0;
        derived = 0;
        openedBins = 0;
    }

    private Map<GrowingNode, LeafHistograms> count(Partition partition, List<Siblings> batch) {
        List<Integer> counted = batch.stream()
                .flatMap(siblings ->
                        siblings.parent() == null ? siblings.open().stream() : Stream.of(siblings.smaller()))
                .map(node -> node.number)
                .toList();
        Iterator<LeafHistograms> answers = data.leafHistograms(
                        partition, counted, Attribute.names(attributes), criterion.lanes)
                .iterator();
        passes++;
        Map<GrowingNode, LeafHistograms> histograms = new LinkedHashMap<>();
        for (Siblings siblings : batch) {
            LeafHistograms parent = siblings.parent();
            if (parent == null) {
                siblings.open().forEach(node -> histograms.put(node, answers.next()));
                continue;
            }
            LeafHistograms smaller = answers.next();
            for (GrowingNode node : siblings.open()) {
                boolean isSmaller = node.number == siblings.smaller().number;
                histograms.put(node, isSmaller ? smaller : parent.minus(smaller));
                derived += isSmaller ? 0 : 1;
            }
        }
        return histograms;
    }

    private Map<GrowingNode, SplitCandidate> bestSplits(
            Partition partition, Map<GrowingNode, LeafHistograms> histograms) {
        List<GrowingNode> nodes = List.copyOf(histograms.keySet());
        List<NodeSearch> searches = inParallel(
                nodes,
                node -> new NodeSearch(node, attributes, requireNonNull(histograms.get(node)), criterion, settings));
        passes += sliceCounter.refine(partition, searches) ? 1 : 0;
        open(
                partition,
                searches.stream().flatMap(search -> search.openings().stream()).toList());
        Map<GrowingNode, SplitCandidate> splits = new LinkedHashMap<>();
        Iterator<Optional<SplitCandidate>> best =
                inParallel(searches, NodeSearch::best).iterator();
        nodes.forEach(node -> best.next().ifPresent(split -> splits.put(node, split)));
        return splits;
    }

    private <T, R> List<R> inParallel(List<T> items, Function<T, R> work) {
        List<R> results = new ArrayList<>(Collections.nCopies(items.size(), null));
        workers.forEach(items.size(), index -> results.set(index, work.apply(items.get(index))));
        return results;
    }

    private void open(Partition partition, List<BinToOpen> openings) {
        for (int from = 0, to = 0; from < openings.size(); from = to) {
            for (long needed = 0; to < openings.size() && needed < bytes; to++) {
                needed += BYTES_PER_OPENED_BIN
                        + (BYTES_PER_OPENED_ROW
                                        + 2L
                                                * Long.BYTES
                                                * criterion.lanes.added().size())
                                * openings.get(to).rows();
            }
            List<BinToOpen> pass = openings.subList(from, to);
            data.readLeafBins(partition, pass.stream().map(BinToOpen::bin).toList(), criterion.lanes, new Opener(pass));
            passes++;
        }
        openedBins += openings.size();
    }

    /** Hands each opened bin to the search that asked for it. */
    private record Opener(List<BinToOpen> requests) implements LeafReader {
        @Override
        public void read(int request, @Nullable Histogram around, LeafValues values) {
            BinToOpen asked = requests.get(request);
            asked.search().open(asked.bin().bin(), around, values);
        }

        @Override
        public IntPredicate needs(int request, List<ValueRun> runs) {
            BinToOpen asked = requests.get(request);
            return asked.search().needs(asked.bin().bin(), runs);
        }
    }

    private GrowingNode.Fork fork(GrowingNode node, SplitCandidate split) {
        if (2 * forks.size() + 3 > Limits.MAX_TREE_NODES) {
            throw new AditException(
                    ErrorCode.LIMIT,
                    "the tree has grown past " + Wording.count(Limits.MAX_TREE_NODES, "node")
                            + "; raise --min-leaf, or lower --max-depth");
        }
        forks.add(new Partition.Fork(node.number, split.condition()));

        GrowingNode.Fork fork = new GrowingNode.Fork(
                split,
                new GrowingNode(2 * forks.size() - 1, split.leftFigures(), criterion),
                new GrowingNode(2 * forks.size(), node.without(split.leftFigures()), criterion));
        if (!node.overfitting.isEmpty() && !MdlPruning.pays(criterion, node, split.leftFigures(), split.choices())) {
            fork.left().overfitting.addAll(node.overfitting);
            fork.right().overfitting.addAll(node.overfitting);
        }
        node.fork = fork;
        return fork;
    }
}

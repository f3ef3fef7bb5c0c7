package org.adit.spark;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.math.BigInteger;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Limits;
import org.adit.protocol.Value;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.wire.Fields;
import org.adit.server.engine.Engine;
import org.adit.server.mining.patterns.baskets.BasketLayout;
import org.adit.server.mining.patterns.baskets.Baskets;
import org.adit.server.mining.patterns.baskets.CellItems;
import org.adit.server.mining.patterns.baskets.Constraints;
import org.adit.server.mining.patterns.baskets.ItemOrder;
import org.adit.server.mining.patterns.baskets.MiningContext;
import org.adit.server.mining.patterns.baskets.SetFilter;
import org.adit.server.mining.patterns.baskets.SizeClasses;
import org.adit.server.mining.patterns.baskets.Taxonomy;
import org.adit.server.mining.patterns.itemsets.BasketCollection;
import org.adit.server.mining.patterns.itemsets.CandidateItemsets;
import org.adit.server.mining.patterns.itemsets.HeldItemsets;
import org.adit.server.mining.patterns.itemsets.Itemset;
import org.adit.server.mining.patterns.itemsets.ItemsetMiner;
import org.adit.server.mining.patterns.itemsets.Itemsets;
import org.adit.server.mining.patterns.itemsets.Kind;
import org.adit.server.mining.patterns.itemsets.Lattice;
import org.adit.server.mining.patterns.itemsets.SetCounts;
import org.adit.server.runtime.MemoryBudget;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Baskets that are dealt out evenly, so that all partitions look alike. Each is mined at its share of the threshold, and
 * what any finds is then counted in all, as Savasere, Omiecinski and Navathe do.
 */
final class SparkMarket implements BasketCollection, AutoCloseable {
    /** At a lower threshold, chance alone would make a partition's candidates explode. */
    private static final int MIN_COUNT_IN_PART = 20;
    /** The driver knows only the most frequent items, and so never a column of unique values. */
    private static final int MAX_ITEMS = 200_000;

    private static final double LOWERING = 0.8;

    private final JavaRDD<Parcel<Bundle>> bundles;
    private final Map<String, List<String>> parents;
    private final List<String> names;
    private final int[] counts;
    private final int size;
    private final int emptyOnes;
    /** Every item with this count is known. */
    private final int leastKnown;

    private record Stock(long baskets, long empty) {}

    private interface PartWork<T> extends Serializable {
        T on(Baskets part);
    }

    SparkMarket(SparkPrimitives table, Cover rows, BasketLayout shape, Taxonomy taxonomy) {
        int parts = Math.max(
                table.segments.shards().chunks.getNumPartitions(),
                table.segments.shards().chunks.context().defaultParallelism());
        Map<String, List<String>> edges = taxonomy.parents();
        JavaRDD<Parcel<Bundle>> dealt = table.segments
                .ask(Stream.of(rows), engine -> deal(engine, rows, shape, parts))
                .mapToPair(pair -> pair)
                .partitionBy(new HashPartitioner(parts))
                .values();
        parents = edges;
        bundles = Jobs.map(
                        dealt,
                        (partition, content) ->
                                Jobs.answer(Bundle.of(Bundle.open(content, null, new Taxonomy(edges)), 0, 1)))
                .persist(StorageLevel.MEMORY_AND_DISK());
        Stock stock = Jobs.reduce(
                Jobs.map(bundles, (partition, content) -> {
                    Baskets part = Bundle.open(content, null, Taxonomy.NONE);
                    return Jobs.answer(new Stock(part.size(), part.emptyOnes()));
                }),
                (a, b) -> new Stock(a.baskets() + b.baskets(), a.empty() + b.empty()));
        if (stock.baskets() > Limits.MAX_ROWS) {
            throw new AditException(
                    ErrorCode.LIMIT,
                    "there are more than " + Wording.count(Limits.MAX_ROWS, "basket")
                            + ", which is the limit; take fewer with --where");
        }
        size = (int) stock.baskets();
        emptyOnes = (int) stock.empty();
        JavaPairRDD<String, Integer> items = Jobs.map(
                        bundles, (partition, content) -> countItems(Bundle.open(content, null, Taxonomy.NONE)))
                .mapToPair(pair -> pair)
                .reduceByKey(Integer::sum);
        int least = leastCount(Jobs.explained(() -> items.values().countByValue()));
        Map<String, Integer> frequent =
                Jobs.explained(() -> items.filter(item -> item._2() >= least).collectAsMap());
        leastKnown = least;
        names = frequent.keySet().stream().sorted(ItemOrder::compare).toList();
        counts = names.stream()
                .mapToInt(name -> requireNonNull(frequent.get(name)))
                .toArray();
    }

    private static Iterator<Tuple2<String, Integer>> countItems(Baskets part) {
        int[] counts = part.counts();
        return IntStream.range(0, counts.length)
                .mapToObj(item -> new Tuple2<>(part.names().get(item), counts[item]))
                .iterator();
    }

    private static int leastCount(Map<Integer, Long> itemsByCount) {
        long items = 0;
        for (Map.Entry<Integer, Long> alike :
                new TreeMap<>(itemsByCount).descendingMap().entrySet()) {
            items += alike.getValue();
            if (items > MAX_ITEMS) {
                return alike.getKey() + 1;
            }
        }
        return 1;
    }

    private static Iterator<Tuple2<Integer, Parcel<Bundle>>> deal(
            Engine engine, Cover rows, BasketLayout shape, int parts) {
        List<Bundle> bundles;
        if (shape instanceof BasketLayout.ByItem byItem) {
            bundles = dealById(engine, rows, byItem, parts);
        } else {
            Baskets baskets =
                    shape.read(engine.allRows().meeting(rows, whole -> engine), Taxonomy.NONE, MemoryBudget.standard());
            bundles = IntStream.range(0, parts)
                    .mapToObj(part -> Bundle.of(baskets, part, parts))
                    .toList();
        }
        return IntStream.range(0, parts)
                .mapToObj(part -> new Tuple2<>(part, Parcel.of(bundles.get(part))))
                .iterator();
    }

    private static List<Bundle> dealById(Engine engine, Cover rows, BasketLayout.ByItem shape, int parts) {
        List<Bundle> bundles = Stream.generate(Bundle::new).limit(parts).toList();
        List<String> keys =
                Stream.concat(Stream.of(shape.id()), shape.times().stream()).toList();
        List<Function<Value, List<String>>> readers =
                shape.columns().stream().map(CellItems::reader).toList();
        Cover keyed = rows.semijoin(Cover.allOf(keys.stream()
                .map(key -> Condition.of(key, Operator.IS_NOT_MISSING))
                .toList()));
        List<@Nullable Object> last = List.of();
        Bundle bundle = bundles.getFirst();
        for (List<@Nullable Object> row : engine.read(
                keyed,
                Stream.concat(shape.columns().stream().map(CellItems::column), keys.stream())
                        .toList(),
                0)) {
            if (!row.subList(1 + readers.size(), row.size()).equals(last)) {
                last = row.subList(1 + readers.size(), row.size());
                String key = Fields.typedLine(last);
                bundle = bundles.get(new SplittableRandom(key.hashCode()).nextInt(parts));
                bundle.start(key);
            }
            for (int column = 0; column < readers.size(); column++) {
                Object cell = row.get(1 + column);
                if (cell != null) {
                    readers.get(column)
                            .apply(cell instanceof Value value ? value : Value.of(cell.toString()))
                            .forEach(bundle::add);
                }
            }
        }
        return bundles;
    }

    @Override
    public List<String> names() {
        return names;
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public int emptyOnes() {
        return emptyOnes;
    }

    @Override
    public int[] counts() {
        return counts;
    }

    @Override
    public int[] countBySize(BitSet uncounted, BitSet wanted) {
        return reduce(bundles, part -> SizeClasses.count(part, uncounted, wanted), FlatCounts::addCounts);
    }

    @Override
    public int[] count(List<int[]> sets, MiningContext miningContext) {
        return reduce(bundles, part -> SetCounts.of(sets, part, Executor.miningContext()), FlatCounts::addCounts);
    }

    private <T> T reduce(JavaRDD<Parcel<Bundle>> parts, PartWork<T> work, Jobs.Merge<T> merge) {
        List<String> items = names;
        return Jobs.reduce(
                Jobs.map(
                        parts,
                        (partition, content) -> Jobs.answer(work.on(Bundle.open(content, items, Taxonomy.NONE)))),
                merge);
    }

    /** A filter in a form that travels. */
    private record Sieve(Constraints constraints, Map<String, List<String>> parents, BitSet excluded) {
        SetFilter on(Baskets part) {
            return new SetFilter(constraints, new Taxonomy(parents), part.names()).exclude(excluded);
        }
    }

    @Override
    public HeldItemsets held(Kind kind, int minCount, SetFilter filter, MiningContext miningContext) {
        if (minCount < leastKnown) {
            throw new AditException(
                    ErrorCode.LIMIT,
                    "more than " + Wording.count(MAX_ITEMS, "item")
                            + " are this frequent, which is the limit on a cluster; give at least --min-count "
                            + leastKnown);
        }
        // Whether a set is closed or maximal depends on longer ones too.
        Sieve sieve = new Sieve(
                new Constraints(
                        1,
                        kind == Kind.FREQUENT ? filter.maxLength() : Integer.MAX_VALUE,
                        List.of(),
                        List.of(),
                        Map.of(),
                        Constraints.Range.ANY,
                        Constraints.Range.ANY),
                parents,
                filter.excluded());
        long all = Math.max(1, size);
        miningContext.reporter().progress("Mining", 0, 2);
        CandidateItemsets candidates = reduce(
                bundles.coalesce(Math.max(1, minCount / MIN_COUNT_IN_PART)),
                part -> CandidateItemsets.of(
                        part,
                        (int) Math.max(1, Math.ceilDiv((long) minCount * part.size(), all)),
                        sieve.on(part),
                        Executor.miningContext()),
                CandidateItemsets::union);
        miningContext.reporter().progress("Mining", 1, 2);
        return candidates.confirmed(
                reduce(bundles, part -> candidates.countIn(part, Executor.miningContext()), FlatCounts::addCounts),
                names,
                minCount,
                new Lattice.Scope(kind, filter),
                miningContext);
    }

    @Override
    public Itemsets itemsets(Kind kind, int minCount, SetFilter filter, MiningContext miningContext) {
        return new Itemsets() {
            private @Nullable HeldItemsets all;

            private HeldItemsets all() {
                if (all == null) {
                    all = held(kind, minCount, filter, miningContext);
                }
                return all;
            }

            @Override
            public Optional<BigInteger> count(long limit) {
                return all().count(limit);
            }

            @Override
            public <T> Iterable<T> stream(Function<ObjIntConsumer<T>, Packer> packers) {
                return all().stream(packers);
            }

            // The most frequent sets are found at a threshold that falls until there are enough.
            @Override
            public List<Itemset> top(int wanted) {
                for (int least = all != null || kind == Kind.MAXIMAL ? minCount : guessCount(kind, wanted, filter);
                        least > minCount;
                        least = (int) (least * LOWERING)) {
                    List<Itemset> found =
                            held(kind, least, filter, miningContext).top(wanted);
                    if (found.size() == wanted) {
                        return found;
                    }
                }
                return all().top(wanted);
            }
        };
    }

    /** About the count of the last of the most frequent sets: the least that any partition would make it. */
    private int guessCount(Kind kind, int wanted, SetFilter filter) {
        Sieve sieve = new Sieve(filter.constraints(), parents, filter.excluded());
        long all = size;
        return reduce(
                bundles,
                part -> {
                    List<Itemset> top =
                            new ItemsetMiner(part, kind, 1, sieve.on(part), Executor.miningContext()).top(wanted);
                    return top.size() < wanted ? 0 : (int) (top.getLast().count() * all / part.size());
                },
                Math::min);
    }

    @Override
    public void close() {
        if (!bundles.context().isStopped()) {
            bundles.unpersist(false);
        }
    }
}

package org.adit.server.mining.patterns.itemsets;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.LongConsumer;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import org.adit.server.mining.Best;
import org.adit.server.mining.patterns.baskets.Baskets;
import org.adit.server.mining.patterns.baskets.MiningContext;
import org.adit.server.mining.patterns.baskets.SetFilter;
import org.jspecify.annotations.Nullable;

/**
 * Finds itemsets on all threads. Counting them also buffers them, so listing them takes a second search only if they
 * did not fit.
 */
public final class ItemsetMiner implements Itemsets {
    private static final String STAGE = "Mining";
    private static final long MAX_KEPT_BYTES =
            Math.min(64 << 20, Runtime.getRuntime().maxMemory() / 32);

    private final ItemsetSearch search;
    private final SearchMemory memory;
    private final SetFilter filter;
    private final MiningContext context;
    private final long keptBytes;

    /** What the last count found, if that was kept. */
    private @Nullable List<List<PrefixBatch>> kept;

    private boolean areFew;

    public ItemsetMiner(Baskets baskets, Kind kind, int minCount, SetFilter filter, MiningContext context) {
        this(baskets, kind, minCount, filter, context, MAX_KEPT_BYTES);
    }

    ItemsetMiner(Baskets baskets, Kind kind, int minCount, SetFilter filter, MiningContext context, long keptBytes) {
        this.keptBytes = keptBytes;
        // The projection with its tid-lists, and each thread's counts of the items.
        context.budget()
                .reserve(
                        Integer.BYTES
                                * (2L * baskets.entries()
                                        + baskets.size()
                                        + 4L
                                                * context.workers().threads()
                                                * baskets.names().size()),
                        Baskets.NOUN);
        this.search = new ItemsetSearch(
                baskets, kind, minCount, filter, bytes -> context.budget().reserve(bytes, Baskets.NOUN));
        this.memory = new SearchMemory(context.budget());
        this.filter = filter;
        this.context = context;
    }

    @Override
    public Optional<BigInteger> count(long limit) {
        AtomicLong found = new AtomicLong();
        PrefixBuffer buffer = new PrefixBuffer(limit == NO_LIMIT ? 0 : keptBytes);
        List<CountingSink> sinks = Collections.synchronizedList(new ArrayList<>());
        LongConsumer claim = memory.newSearch();
        try {
            context.forEach(STAGE, search.tasks(), () -> {
                PrefixBuffer.Writer writer = buffer.new Writer();
                CountingSink sink = new CountingSink(found, limit, writer);
                sinks.add(sink);
                IntConsumer worker = search.worker(sink, context.workers().cancellation()::check, claim);
                return task -> writer.keep(task, () -> worker.accept(task));
            });
        } catch (TooMany tooMany) {
            return Optional.empty();
        }
        BigInteger total = sinks.stream().map(CountingSink::total).reduce(BigInteger.ZERO, BigInteger::add);
        kept = buffer.runs().orElse(null);
        areFew = total.compareTo(BigInteger.valueOf(SORTED_UP_TO)) <= 0;
        return Optional.of(total).filter(all -> limit == NO_LIMIT || all.compareTo(BigInteger.valueOf(limit)) <= 0);
    }

    @Override
    public List<Itemset> top(int wanted) {
        if (kept != null && areFew) {
            List<Itemset> all = new ArrayList<>();
            PrefixExpander expander =
                    new PrefixExpander((items, length, count) -> all.add(new Itemset(items, length, count)));
            kept.forEach(run -> run.forEach(batch -> batch.list(filter, expander)));
            return all.stream().sorted().limit(wanted).toList();
        }
        Best<Itemset> best = new Best<Itemset>(wanted, Itemset::compareTo);
        LongConsumer claim = memory.newSearch();
        context.forEach(STAGE, search.tasks(), () -> {
            IntConsumer worker =
                    search.worker(new TopSink(best), context.workers().cancellation()::check, claim);
            return task -> worker.accept(search.tasks() - 1 - task);
        });
        return best.inOrder();
    }

    /** Shows every set to one of the visitors, of which each thread asks for one. */
    public void visit(Supplier<SetVisitor> visitors) {
        LongConsumer claim = memory.newSearch();
        context.forEach(
                STAGE,
                search.tasks(),
                () -> search.worker(
                        new PrefixExpander(visitors.get()), context.workers().cancellation()::check, claim));
    }

    @Override
    public <T> Iterable<T> stream(Function<ObjIntConsumer<T>, Packer> packers) {
        List<List<PrefixBatch>> runs = kept;
        return () -> iterate(runs, packers, memory.newSearch());
    }

    private <T> Iterator<T> iterate(
            @Nullable List<List<PrefixBatch>> runs, Function<ObjIntConsumer<T>, Packer> packers, LongConsumer claim) {
        return context.<T>stream(runs == null ? search.tasks() : runs.size(), outlet -> {
                    Packer packer = packers.apply((packed, bytes) -> {
                        outlet.check();
                        outlet.put(packed, bytes);
                    });
                    PrefixExpander expander = new PrefixExpander(packer);
                    IntConsumer worker = runs == null
                            ? search.worker(expander, outlet::check, claim)
                            : run -> runs.get(run).forEach(batch -> batch.list(filter, expander));
                    return worker.andThen(task -> packer.flush());
                })
                .iterator();
    }
}

package org.adit.server.mining.itemsets;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import org.adit.server.mining.Best;
import org.adit.server.mining.baskets.Baskets;
import org.adit.server.mining.baskets.Crew;
import org.adit.server.mining.baskets.SetFilter;
import org.jspecify.annotations.Nullable;

/** Finds itemsets on all threads, each time that it is asked. */
public final class ItemsetMiner implements Itemsets {
    private static final String STAGE = "Mining";

    private final Search search;
    private final SetFilter filter;
    private final Crew crew;

    /** The sinks of a count that found few sets, and so kept them. */
    private @Nullable List<CountingSink> keepers;

    public ItemsetMiner(Baskets baskets, Kind kind, int minCount, SetFilter filter, Crew crew) {
        this.search = new Search(baskets, kind, minCount, filter);
        this.filter = filter;
        this.crew = crew;
    }

    @Override
    public Optional<BigInteger> count(long limit) {
        AtomicLong found = new AtomicLong();
        long keptUpTo = limit == Long.MAX_VALUE ? 0 : SORTED_UP_TO;
        List<CountingSink> sinks = Collections.synchronizedList(new ArrayList<>());
        try {
            crew.forEach(STAGE, search.tasks(), () -> {
                CountingSink sink = new CountingSink(found, keptUpTo, limit);
                sinks.add(sink);
                return search.worker(sink, crew.workers().cancellation()::check);
            });
        } catch (TooMany tooMany) {
            return Optional.empty();
        }
        BigInteger total = sinks.stream().map(CountingSink::total).reduce(BigInteger.ZERO, BigInteger::add);
        keepers = total.compareTo(BigInteger.valueOf(keptUpTo)) <= 0 ? sinks : null;
        return Optional.of(total)
                .filter(all -> limit == Long.MAX_VALUE || all.compareTo(BigInteger.valueOf(limit)) <= 0);
    }

    @Override
    public List<Itemset> top(int wanted) {
        if (keepers != null) {
            List<Itemset> all = new ArrayList<>();
            keepers.forEach(sink -> sink.listKept(
                    filter, (items, length, unchanged, count) -> all.add(new Itemset(items, length, count))));
            return all.stream().sorted().limit(wanted).toList();
        }
        Best<Itemset> best = new Best<Itemset>(wanted, Itemset::compareTo);
        crew.forEach(STAGE, search.tasks(), () -> {
            IntConsumer worker = search.worker(new TopSink(best), crew.workers().cancellation()::check);
            return task -> worker.accept(search.tasks() - 1 - task);
        });
        return best.inOrder();
    }

    /** Shows every set to one of the visitors, of which each thread asks for one. */
    public void visit(Supplier<SetVisitor> visitors) {
        crew.forEach(
                STAGE,
                search.tasks(),
                () -> search.worker(
                        new Expansion(visitors.get()).asSink(), crew.workers().cancellation()::check));
    }

    @Override
    public <T> Iterable<T> stream(Function<ObjIntConsumer<T>, Packer> packers) {
        return crew.<T>stream(search.tasks(), outlet -> {
            Packer packer = packers.apply((parcel, bytes) -> {
                outlet.check();
                outlet.put(parcel, bytes);
            });
            return search.worker(new Expansion(packer).asSink(), outlet::check).andThen(task -> packer.flush());
        });
    }
}

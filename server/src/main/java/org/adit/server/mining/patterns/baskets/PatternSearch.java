package org.adit.server.mining.patterns.baskets;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.adit.protocol.result.Rows;
import org.adit.server.mining.Best;
import org.jspecify.annotations.Nullable;

/** Patterns that a search finds one by one, in tasks that threads can take in any order. */
public abstract class PatternSearch<T> implements Patterns<T> {
    private static final String STAGE = "Mining";
    private static final int PARCEL = 512;
    private static final int USUAL_BYTES = 64;

    private final MiningContext crew;
    private final Comparator<T> order;
    private @Nullable List<T> kept;

    protected PatternSearch(MiningContext crew, Comparator<T> order) {
        this.crew = crew;
        this.order = order;
    }

    /**
     * One thread's view of a search.
     *
     * @param bar gives the pattern to beat, if only better ones are wanted
     * @param checkpoint throws if the search is to stop
     */
    public record Finder<T>(Consumer<T> found, Supplier<@Nullable T> bar, Runnable checkpoint) {}

    protected abstract int tasks();

    /** What runs tasks on one thread. */
    protected abstract IntConsumer worker(Finder<T> finder);

    @Override
    public Optional<BigInteger> count(long limit) {
        AtomicLong total = new AtomicLong();
        List<T> first = Collections.synchronizedList(new ArrayList<>());
        try {
            crew.forEach(
                    STAGE,
                    tasks(),
                    () -> inParcels(crew.workers().cancellation()::check, parcel -> {
                        long found = total.addAndGet(parcel.size());
                        if (found > limit) {
                            throw new TooMany();
                        }
                        if (found <= SORTED_UP_TO) {
                            first.addAll(parcel);
                        }
                    }));
        } catch (TooMany tooMany) {
            return Optional.empty();
        }
        kept = total.get() == first.size() ? first : null;
        return Optional.of(BigInteger.valueOf(total.get()));
    }

    @Override
    public List<T> top(int wanted) {
        if (kept != null) {
            return kept.stream().sorted(order).limit(wanted).toList();
        }
        Best<T> best = new Best<>(wanted, order);
        crew.forEach(
                STAGE,
                tasks(),
                () -> worker(
                        new Finder<>(best::offer, best::last, crew.workers().cancellation()::check)));
        return best.inOrder();
    }

    @Override
    public Iterable<T> each() {
        return Rows.flatMap(
                crew.<List<T>>stream(
                        tasks(),
                        outlet -> inParcels(outlet::check, parcel -> outlet.put(parcel, USUAL_BYTES * parcel.size()))),
                parcel -> parcel);
    }

    private IntConsumer inParcels(Runnable checkpoint, Consumer<List<T>> receiver) {
        List<T> parcel = new ArrayList<>();
        Runnable flush = () -> {
            checkpoint.run();
            if (!parcel.isEmpty()) {
                receiver.accept(new ArrayList<>(parcel));
                parcel.clear();
            }
        };
        Consumer<T> found = pattern -> {
            parcel.add(pattern);
            if (parcel.size() == PARCEL) {
                flush.run();
            }
        };
        return worker(new Finder<>(found, () -> null, checkpoint)).andThen(task -> flush.run());
    }
}

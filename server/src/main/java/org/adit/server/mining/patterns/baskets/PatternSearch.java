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

/**
 * A search that finds its patterns one by one, in tasks that threads can take in any order. A subclass supplies the
 * tasks, and this class counts, ranks or streams what they find.
 */
public abstract class PatternSearch<T> implements Patterns<T> {
    private static final String STAGE = "Mining";
    private static final int BATCH_SIZE = 512;
    private static final int USUAL_BYTES = 64;

    private final MiningContext context;
    private final Comparator<T> order;
    private @Nullable List<T> kept;

    protected PatternSearch(MiningContext context, Comparator<T> order) {
        this.context = context;
        this.order = order;
    }

    /**
     * Where one thread's search reports.
     *
     * @param toBeat gives the pattern that a new one must beat, or null while any is wanted
     * @param checkpoint throws if the search is to stop
     */
    public record Collector<T>(Consumer<T> found, Supplier<@Nullable T> toBeat, Runnable checkpoint) {}

    protected abstract int tasks();

    /** Makes the worker of one thread, which takes the numbers of tasks. */
    protected abstract IntConsumer worker(Collector<T> collector);

    @Override
    public Optional<BigInteger> count(long limit) {
        AtomicLong total = new AtomicLong();
        List<T> first = Collections.synchronizedList(new ArrayList<>());
        try {
            context.forEach(
                    STAGE,
                    tasks(),
                    () -> inBatches(context.workers().cancellation()::check, batch -> {
                        long found = total.addAndGet(batch.size());
                        if (found > limit) {
                            throw new TooMany();
                        }
                        if (found <= SORTED_UP_TO) {
                            first.addAll(batch);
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
        context.forEach(
                STAGE,
                tasks(),
                () -> worker(new Collector<>(
                        best::offer, best::last, context.workers().cancellation()::check)));
        return best.inOrder();
    }

    @Override
    public Iterable<T> each() {
        return Rows.flatMap(
                context.<List<T>>stream(
                        tasks(),
                        outlet -> inBatches(outlet::check, batch -> outlet.put(batch, USUAL_BYTES * batch.size()))),
                batch -> batch);
    }

    private IntConsumer inBatches(Runnable checkpoint, Consumer<List<T>> receiver) {
        List<T> batch = new ArrayList<>();
        Runnable flush = () -> {
            checkpoint.run();
            if (!batch.isEmpty()) {
                receiver.accept(new ArrayList<>(batch));
                batch.clear();
            }
        };
        Consumer<T> found = pattern -> {
            batch.add(pattern);
            if (batch.size() == BATCH_SIZE) {
                flush.run();
            }
        };
        return worker(new Collector<>(found, () -> null, checkpoint)).andThen(task -> flush.run());
    }
}

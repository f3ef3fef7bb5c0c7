package org.adit.protocol.result;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** Lazy sequences, for results that stream. */
public final class Rows {
    private Rows() {}

    public static List<@Nullable Object> of(@Nullable Object... cells) {
        return Arrays.<@Nullable Object>asList(cells);
    }

    public static <A, B> Iterable<B> map(Iterable<A> source, Function<A, B> mapper) {
        return flatMap(source, item -> List.of(mapper.apply(item)));
    }

    /** Computes each part only when the one before it has been read. */
    public static <A, B> Iterable<B> flatMap(Iterable<A> source, Function<A, Iterable<B>> parts) {
        return () -> new Iterator<>() {
            private final Iterator<A> remaining = source.iterator();
            private Iterator<B> part = Collections.emptyIterator();

            @Override
            public boolean hasNext() {
                while (!part.hasNext() && remaining.hasNext()) {
                    part = parts.apply(remaining.next()).iterator();
                }
                return part.hasNext();
            }

            @Override
            public B next() {
                if (!hasNext()) {
                    throw new NoSuchElementException();
                }
                return part.next();
            }
        };
    }

    public static <A> Iterable<A> slice(Iterable<A> source, long skipped, long limit) {
        return () -> StreamSupport.stream(source.spliterator(), false)
                .skip(skipped)
                .limit(limit)
                .iterator();
    }

    /** The items of a cursor, which can be read once. */
    public static <A> Iterable<A> whileTrue(BooleanSupplier advance, Supplier<A> current) {
        return () -> new Iterator<>() {
            private boolean advanced;
            private boolean more = true;

            @Override
            public boolean hasNext() {
                if (more && !advanced) {
                    more = advance.getAsBoolean();
                    advanced = true;
                }
                return more;
            }

            @Override
            public A next() {
                if (!hasNext()) {
                    throw new NoSuchElementException();
                }
                advanced = false;
                return current.get();
            }
        };
    }

    /** Each row with the cells of the same row of another sequence after its own. */
    public static Iterable<List<@Nullable Object>> zip(
            Iterable<List<@Nullable Object>> rows, Iterable<? extends List<?>> more) {
        return () -> {
            Iterator<? extends List<?>> added = more.iterator();
            return map(rows, row -> {
                        List<@Nullable Object> cells = new ArrayList<>(row);
                        cells.addAll(added.next());
                        return cells;
                    })
                    .iterator();
        };
    }
}

package org.adit.server.mining.patterns.itemsets;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.ObjIntConsumer;
import org.adit.protocol.result.Rows;
import org.adit.server.mining.patterns.baskets.Patterns;

/** The itemsets that answer a question, wherever they come from. */
public interface Itemsets extends Patterns<Itemset> {
    /** All of them, in an order that does not depend on the threads, as batches that the threads pack. */
    <T> Iterable<T> stream(Function<ObjIntConsumer<T>, Packer> packers);

    /** Packs one thread's sets into batches, and passes each on with its size in bytes. */
    interface Packer extends SetVisitor {
        /** Passes on the batch so far. */
        void flush();
    }

    @Override
    default Iterable<Itemset> each() {
        Iterable<List<Itemset>> batches = stream(outlet -> new Packer() {
            private static final int BATCH_BYTES = 1 << 16;

            private List<Itemset> batch = new ArrayList<>();
            private int bytes;

            @Override
            public boolean visit(int[] items, int length, int count) {
                batch.add(new Itemset(items, length, count));
                bytes += Integer.BYTES * (length + 12);
                if (bytes > BATCH_BYTES) {
                    flush();
                }
                return true;
            }

            @Override
            public void flush() {
                if (bytes > 0) {
                    outlet.accept(batch, bytes);
                    batch = new ArrayList<>();
                    bytes = 0;
                }
            }
        });
        return Rows.flatMap(batches, batch -> batch);
    }
}

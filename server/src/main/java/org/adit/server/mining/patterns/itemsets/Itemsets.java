package org.adit.server.mining.patterns.itemsets;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.ObjIntConsumer;
import org.adit.protocol.result.Rows;
import org.adit.server.mining.patterns.baskets.Patterns;

/** The itemsets that answer a question, wherever they come from. */
public interface Itemsets extends Patterns<Itemset> {
    /** All of them, in an order that does not depend on the threads, as parcels that the threads pack. */
    <T> Iterable<T> stream(Function<ObjIntConsumer<T>, Packer> packers);

    /** Turns one thread's sets into parcels, which it hands on with their bytes. */
    interface Packer extends SetVisitor {
        /** Hands on what it has. */
        void flush();
    }

    @Override
    default Iterable<Itemset> each() {
        Iterable<List<Itemset>> parcels = stream(outlet -> new Packer() {
            private static final int PARCEL_BYTES = 1 << 16;

            private List<Itemset> parcel = new ArrayList<>();
            private int bytes;

            @Override
            public boolean visit(int[] items, int length, int unchanged, int count) {
                parcel.add(new Itemset(items, length, count));
                bytes += Integer.BYTES * (length + 12);
                if (bytes > PARCEL_BYTES) {
                    flush();
                }
                return true;
            }

            @Override
            public void flush() {
                if (bytes > 0) {
                    outlet.accept(parcel, bytes);
                    parcel = new ArrayList<>();
                    bytes = 0;
                }
            }
        });
        return Rows.flatMap(parcels, parcel -> parcel);
    }
}

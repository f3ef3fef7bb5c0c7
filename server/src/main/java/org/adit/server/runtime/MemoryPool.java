package org.adit.server.runtime;

import java.util.HashSet;
import java.util.Set;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;

/**
 * The working memory that running statements share. Any thread may call.
 *
 * <p>Most work can do with any amount, and only takes more passes with less. It gets a <em>share</em>: a twentieth of
 * the pool, and half of what is free beyond the half that is kept for later statements. Baskets must fit whole. They <em>reserve</em> what
 * they are about to allocate, up to a ceiling that also takes in the room of the caches, less what other searches and loads hold, and are refused beyond it.
 */
public final class MemoryPool {
    /** Below this, a share would only mean more passes for no saving. */
    private static final long MIN_SHARE = 256 << 10;
    /** Reservations may always reach this if the heap has it, however low the budget is set. */
    private static final long MIN_CEILING = 64 << 20;

    /** What the server and its collector need for themselves, which is more than a quarter of a small heap. */
    private static final long IDLE_HEAP = 32 << 20;

    private static final int LEAST_PART = 20;

    private final long capacity;
    private final long ceiling;
    private final Runnable makeRoom;
    private final Set<Lease> leases = new HashSet<>();

    /**
     * A pool with nothing taken.
     *
     * @param capacity what shares may add up to
     * @param budget what reservations may add up to, if the heap has that much
     * @param makeRoom empties the caches, when reservations pass the capacity
     */
    public MemoryPool(long capacity, long budget, Runnable makeRoom) {
        this.capacity = capacity;
        long heap = Runtime.getRuntime().maxMemory();
        this.ceiling = Math.min(Math.max(budget, MIN_CEILING), Math.clamp(heap - IDLE_HEAP, heap / 4, heap / 4 * 3));
        this.makeRoom = makeRoom;
    }

    /** A share for a search or a load. */
    public synchronized Lease lease() {
        // Reservations reach past the pool, so they must not take the least share, without which a search crawls.
        long unshared = capacity - leases.stream().mapToLong(Lease::share).sum();
        long spare = Math.max(0, capacity / 2 - used());
        return add(Math.min(unshared, capacity / LEAST_PART + spare / 2), true);
    }

    /** A share of a fixed size, which only sizes passes and does not stand in the way of reservations. */
    public synchronized Lease lease(long bytes) {
        return add(bytes, false);
    }

    private Lease add(long bytes, boolean isHeld) {
        Lease lease = new Lease(Math.max(MIN_SHARE, bytes), isHeld);
        leases.add(lease);
        return lease;
    }

    public long capacity() {
        return capacity;
    }

    public synchronized long used() {
        return leases.stream()
                .mapToLong(lease -> Math.max(lease.share, lease.reserved))
                .sum();
    }

    /** Memory that is given back on close, or else with its lease. */
    public interface Reservation extends AutoCloseable {
        @Override
        void close();
    }

    /** One statement's part of the pool. */
    public final class Lease implements AutoCloseable {
        private final long share;
        private final boolean isHeld;
        private long reserved;

        private Lease(long share, boolean isHeld) {
            this.share = share;
            this.isHeld = isHeld;
        }

        public long share() {
            return share;
        }

        public long reserved() {
            synchronized (MemoryPool.this) {
                return reserved;
            }
        }

        Reservation reserve(long bytes, String what) {
            boolean isTight;
            synchronized (MemoryPool.this) {
                long others = leases.stream()
                        .filter(lease -> !lease.equals(this))
                        .mapToLong(lease -> Math.max(lease.reserved, lease.isHeld ? lease.share : 0))
                        .sum();
                if (others + reserved + bytes > ceiling) {
                    throw refusal(what, reserved + bytes, others);
                }
                reserved += bytes;
                isTight = used() > capacity;
            }
            if (isTight) {
                makeRoom.run();
            }
            return () -> {
                synchronized (MemoryPool.this) {
                    reserved -= bytes;
                }
            };
        }

        /** Closing the result gives back all that is reserved from now on and still held. */
        Reservation fromNow() {
            long before = reserved();
            return () -> {
                synchronized (MemoryPool.this) {
                    reserved = before;
                }
            };
        }

        private AditException refusal(String what, long needed, long others) {
            return new AditException(
                    ErrorCode.OUT_OF_MEMORY,
                    what + " need at least " + Math.ceilDiv(needed, 1 << 20) + " MB, and "
                            + (needed > ceiling
                                    ? "there are " + (ceiling >> 20)
                                            + " MB; take fewer rows with --where, raise the threshold, or raise --memory and the heap, as in ADIT_JAVA_OPTS=-Xmx8g"
                                    : "other statements hold " + (others >> 20) + " of the " + (ceiling >> 20)
                                            + " MB; try again when they have ended"));
        }

        @Override
        public void close() {
            synchronized (MemoryPool.this) {
                leases.remove(this);
            }
        }
    }
}

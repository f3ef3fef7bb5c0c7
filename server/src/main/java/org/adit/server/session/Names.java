package org.adit.server.session;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Limits;
import org.adit.protocol.Wording;
import org.jspecify.annotations.Nullable;

/** One session's temporaries. A set of rows holds on to the version of the table that it came from. */
final class Names implements AutoCloseable {
    private final Temporaries pool;
    private final Map<String, Named> byName = new HashMap<>();

    /** {@code selection} is null for listed rows. */
    record Named(Operand.@Nullable Selection selection, long rows, Temporaries.Slot slot) {}

    Names(Temporaries pool) {
        this.pool = pool;
    }

    @Nullable
    Named get(String name) {
        return byName.get(name);
    }

    Set<String> all() {
        return byName.keySet();
    }

    void checkRoomFor(String name) {
        if (byName.size() >= Limits.MAX_TEMPORARIES_PER_CONNECTION && !byName.containsKey(name)) {
            throw new AditException(
                    ErrorCode.LIMIT,
                    "a connection can hold " + Wording.count(Limits.MAX_TEMPORARIES_PER_CONNECTION, "name")
                            + "; destroy some, or use one again");
        }
    }

    void put(String name, Operand.@Nullable Selection selection, long rows, byte[] bytes) {
        Named named = new Named(selection, rows, pool.add(bytes));
        if (selection != null) {
            selection.table().retain();
        }
        release(byName.put(name, named));
    }

    byte[] bytesOf(Named named) {
        return pool.read(named.slot());
    }

    void destroy(String name) {
        release(byName.remove(name));
    }

    private void release(@Nullable Named named) {
        if (named != null) {
            pool.remove(named.slot());
            if (named.selection() != null) {
                named.selection().table().close();
            }
        }
    }

    @Override
    public void close() {
        byName.values().forEach(this::release);
        byName.clear();
    }
}

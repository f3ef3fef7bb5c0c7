package org.adit.server.web;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Wording;
import org.adit.server.session.Host;
import org.adit.server.session.Session;

/** Files that have been sent, and that later calls may read. Each has a session of its own. Any thread may call. */
final class HeldUploads implements AutoCloseable {
    private final Host host;
    private final Duration lifetime;
    private final int limit;

    /** The least recently used first. */
    private final Map<String, Held> held = new LinkedHashMap<>(16, 0.75f, true);

    private static final class Held {
        final Session session;
        volatile long lastUsed = System.nanoTime();
        boolean isClosed;

        Held(Session session) {
            this.session = session;
        }

        synchronized void close() {
            if (!isClosed) {
                session.close();
            }
            isClosed = true;
        }
    }

    /** A lifetime of zero has no end. */
    HeldUploads(Host host, Duration lifetime, int limit) {
        this.limit = limit;
        this.host = host;
        this.lifetime = lifetime;
    }

    /** Returns the upload's id. */
    String receive(String name, Exchange exchange) {
        Held upload = new Held(host.openSession());
        try {
            receive(name, exchange, upload.session);
        } catch (RuntimeException | Error e) {
            upload.close();
            throw e;
        }
        String id = UUID.randomUUID().toString();
        upload.lastUsed = System.nanoTime();
        List<String> surplus;
        synchronized (this) {
            held.put(id, upload);
            surplus = held.keySet().stream()
                    .limit(Math.max(0, held.size() - limit))
                    .toList();
        }
        surplus.forEach(this::discard);
        expireAfter(id, upload, lifetime.toNanos());
        return id;
    }

    /** Adds a file to an upload, so that one call can read them all. After a failure the whole upload is gone. */
    void add(String id, String name, Exchange exchange) {
        try {
            use(id, session -> receive(name, exchange, session));
        } catch (RuntimeException | Error e) {
            discard(id);
            throw e;
        }
    }

    private static void receive(String name, Exchange exchange, Session session) {
        long[] received = {0};
        exchange.readBody(part -> {
            session.receive(name, received[0], part);
            received[0] += part.length;
        });
        if (received[0] == 0) {
            throw new AditException(
                    ErrorCode.BAD_INPUT,
                    Wording.shorten(name) + " is empty; send a file with rows as the request's body");
        }
    }

    private void expireAfter(String id, Held upload, long nanoseconds) {
        if (!lifetime.isZero()) {
            CompletableFuture.delayedExecutor(nanoseconds, TimeUnit.NANOSECONDS).execute(() -> {
                long left = lifetime.toNanos() - (System.nanoTime() - upload.lastUsed);
                if (left > 0) {
                    expireAfter(id, upload, left);
                } else {
                    discard(id);
                }
            });
        }
    }

    /** Calls on one upload take turns. */
    void use(String id, Consumer<Session> work) {
        Held upload;
        synchronized (this) {
            upload = held.get(id);
        }
        if (upload != null) {
            synchronized (upload) {
                if (!upload.isClosed) {
                    upload.lastUsed = System.nanoTime();
                    work.accept(upload.session);
                    return;
                }
            }
        }
        throw new AditException(ErrorCode.UNKNOWN_NAME, "the server no longer has this upload; send the file again");
    }

    void discard(String id) {
        Held upload;
        synchronized (this) {
            upload = held.remove(id);
        }
        if (upload != null) {
            upload.close();
        }
    }

    @Override
    public void close() {
        List<String> all;
        synchronized (this) {
            all = List.copyOf(held.keySet());
        }
        all.forEach(this::discard);
    }
}

package org.adit.server.storage;

import java.util.concurrent.atomic.AtomicInteger;

/** Releases something when the last of its holders lets go. Any thread may call. */
final class SharedCount {
    private final AtomicInteger holders = new AtomicInteger(1);
    private final Runnable release;

    SharedCount(Runnable release) {
        this.release = release;
    }

    void retain() {
        if (holders.getAndUpdate(count -> count > 0 ? count + 1 : 0) == 0) {
            throw new IllegalStateException("already released");
        }
    }

    void release() {
        if (holders.decrementAndGet() == 0) {
            release.run();
        }
    }
}

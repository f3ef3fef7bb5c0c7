package org.adit.server.net;

import io.netty.channel.Channel;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.server.runtime.Cancellation;

/** Holds a writer back while its client does not read. Any thread may wake it. */
public final class BackPressure {
    private final Semaphore wakeUps = new Semaphore(0);

    /** Not for the event loop. */
    public void awaitRoom(Channel channel, Cancellation cancellation) {
        try {
            while (!channel.isWritable()) {
                cancellation.check();
                if (wakeUps.tryAcquire(100, TimeUnit.MILLISECONDS)) {
                    wakeUps.drainPermits();
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new AditException(ErrorCode.CANCELLED, "interrupted", e);
        }
    }

    public void wake() {
        wakeUps.release();
    }
}

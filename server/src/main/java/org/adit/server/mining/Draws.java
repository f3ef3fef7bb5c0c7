package org.adit.server.mining;

import java.util.SplittableRandom;
import org.adit.protocol.condition.Cover;

/** The samples that a miner draws for itself. */
public final class Draws {
    private Draws() {}

    /** Independent of a user's {@code sample(share, seed)}, which with the same seed would hold the same rows. */
    public static Cover sample(double share, long seed) {
        return Cover.sample(share, new SplittableRandom(seed).nextLong());
    }
}

package org.adit.bench;

/** Ends a suite whose two sides answered differently, because their times would not be of the same work. */
final class Disagreement extends RuntimeException {
    private Disagreement(String message) {
        super(message);
    }

    static void throwUnless(boolean agree, String workload, String peer) {
        if (!agree) {
            throw new Disagreement("Adit and " + peer + " disagree on " + workload
                    + ", so no times are shown; find out which of the two is wrong");
        }
    }
}

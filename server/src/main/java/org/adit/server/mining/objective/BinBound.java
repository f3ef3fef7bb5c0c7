package org.adit.server.mining.objective;

import org.adit.server.mining.Figures;

/** Limits the score of covers that take only some rows of a bin, so that most bins need not be opened. */
@FunctionalInterface
public interface BinBound {
    /** No cover scores higher that has the rows {@code before} and from {@code fewest} to {@code most} rows of the bin. */
    double of(Scorer scorer, Figures before, Figures bin, long fewest, long most);
}

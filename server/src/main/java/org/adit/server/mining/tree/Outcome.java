package org.adit.server.mining.tree;

import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Axis;
import org.adit.server.mining.observation.Observations;

/**
 * What a tree learns to predict, in the rows that have a value of it: a class, or a number. It says which figures the leaves must
 * count, and what makes a split good. The growing itself is the same for both.
 */
public sealed interface Outcome permits Classes, Numbers {
    Observations observations();

    Cover rows();

    /** The target's column, with its classes. A number has a single class. */
    Axis axis();

    /** The same target in some of the rows, which may have smaller weights. */
    Outcome within(Observations weighted, Cover part);
}

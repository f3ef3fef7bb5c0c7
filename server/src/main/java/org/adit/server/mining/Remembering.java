package org.adit.server.mining;

import java.util.function.DoubleSupplier;
import org.adit.protocol.primitives.Primitives;

/** A table that keeps single figures from one command to the next, for as long as its rows stay the same. */
public interface Remembering {
    /** The kept figure, or else the computed one. The key names all that it depends on, apart from the table. */
    double figure(Record key, DoubleSupplier computation);

    /** The same for any table. One that keeps nothing computes the figure each time. */
    static double figure(Primitives data, Record key, DoubleSupplier computation) {
        return data instanceof Remembering table ? table.figure(key, computation) : computation.getAsDouble();
    }
}

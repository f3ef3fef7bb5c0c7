package org.adit.server.formula;

import org.adit.protocol.Value;
import org.jspecify.annotations.Nullable;

/** Computes a value from the values of some columns in one row. Null is a missing value. Any thread may call. */
@FunctionalInterface
public interface RowFunction {
    @Nullable
    Value of(@Nullable Value[] row);
}

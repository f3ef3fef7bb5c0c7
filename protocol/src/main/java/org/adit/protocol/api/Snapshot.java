package org.adit.protocol.api;

import org.adit.protocol.primitives.Primitives;

/** The primitives of one version of a table, held until closed. */
public interface Snapshot extends Primitives, AutoCloseable {
    @Override
    void close();
}

package org.adit.server.mining.synopsis;

import java.util.Locale;

/** The kinds of synopsis. The names are stored. */
public enum Method {
    HAAR,
    LINEAR,
    DENSE_CUBE,
    SPARSE_CUBE,
    SUBSTRING;

    public boolean isHistogram() {
        return this == HAAR || this == LINEAR;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}

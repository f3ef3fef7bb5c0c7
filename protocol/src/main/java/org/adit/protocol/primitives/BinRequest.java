package org.adit.protocol.primitives;

import org.adit.protocol.condition.Cover;

/** Asks for the values that one bin of a column holds inside a cover. The bin is not {@link Bins#MISSING}. */
public record BinRequest(Cover cover, String column, int bin) {}

package org.adit.protocol.primitives;

import java.util.List;
import org.adit.protocol.condition.Cover;

/** Asks for the histograms of some columns inside one cover. */
public record HistogramRequest(Cover cover, List<String> columns) {
    public HistogramRequest {
        columns = List.copyOf(columns);
    }
}

package org.adit.server.engine.table;

import java.util.Map;
import org.adit.protocol.primitives.Bins;

/**
 * Where a table lies in a larger one, in whose terms an engine then answers.
 *
 * @param bins of the larger table, each of which holds whole bins of this one
 */
public record Placement(long firstRow, Map<String, Bins> bins) {}

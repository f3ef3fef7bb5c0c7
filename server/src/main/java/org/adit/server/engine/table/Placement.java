package org.adit.server.engine.table;

import java.util.Map;
import org.adit.protocol.primitives.Bins;

/**
 * Where a table lies in a larger one, such as a partition of a Spark table. An engine on it then uses the larger
 * table's row numbers and bins.
 *
 * @param bins the larger table's bins by column, each of which holds whole bins of this table
 */
public record Placement(long firstRow, Map<String, Bins> bins) {}

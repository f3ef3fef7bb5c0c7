package org.adit.server.service.combi;

import java.util.List;
import org.adit.server.mining.combi.Combi;
import org.adit.server.mining.combi.Dimension;

/**
 * The cells that {@code combi} counts as they are read.
 *
 * @param whenRead to be run after the last cell
 */
record CombiCells(CombiQuery query, List<String> columns, List<Dimension> dimensions, Combi combi, Runnable whenRead) {}

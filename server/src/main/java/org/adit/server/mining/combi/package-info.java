/** COMBI: the cells of every combination of k columns, and the dependencies that they show. */
@NullMarked
package org.adit.server.mining.combi;

import org.jspecify.annotations.NullMarked;

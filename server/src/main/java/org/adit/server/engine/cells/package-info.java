/** Where the cells of COMBI are kept while they are counted. */
@NullMarked
package org.adit.server.engine.cells;

import org.jspecify.annotations.NullMarked;

/** A stored table as the counting code sees it: columns, blocks and scratch arrays. */
@NullMarked
package org.adit.server.engine.table;

import org.jspecify.annotations.NullMarked;

/** Histograms and exact values in the leaves of a tree. */
@NullMarked
package org.adit.server.engine.leaf;

import org.jspecify.annotations.NullMarked;

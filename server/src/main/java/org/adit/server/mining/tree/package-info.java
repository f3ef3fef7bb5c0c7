/** Decision trees, grown level by level from class histograms as in MIND. */
@NullMarked
package org.adit.server.mining.tree;

import org.jspecify.annotations.NullMarked;

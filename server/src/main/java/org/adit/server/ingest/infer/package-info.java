/**
 * Chooses each column's type and notation from all of its cells, and warns where the choice is doubtful. {@link
 * org.adit.server.ingest.infer.TypeInference} does so for a table on one machine, and {@link
 * org.adit.server.ingest.infer.TypeVote} for one that is read in partitions.
 */
@NullMarked
package org.adit.server.ingest.infer;

import org.jspecify.annotations.NullMarked;

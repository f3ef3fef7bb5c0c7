/**
 * The first stage of a load: recognises a source's format, unpacks archives, and reads the rows into a spill. {@link
 * org.adit.server.ingest.source.TableReader} is the entry point. Each format has a reader of its own; those of CSV,
 * baskets and sequences are in {@code text}.
 */
@NullMarked
package org.adit.server.ingest.source;

import org.jspecify.annotations.NullMarked;

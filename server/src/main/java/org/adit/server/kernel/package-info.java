/**
 * The inner loops. Each works on one block of 65,536 rows and allocates nothing per row.
 *
 * <p>A column is passed as the raw address of its block, and is read without bounds checks. The caller guarantees
 * that the memory stays mapped and is padded to a multiple of 64 rows.
 */
@NullMarked
package org.adit.server.kernel;

import org.jspecify.annotations.NullMarked;

/**
 * Turns files and query results into stored columns. This package holds what callers hand to every stage: the user's
 * options, the resources that a load may use, and the plan of a column.
 *
 * <p>The subpackages are the stages that data passes:
 *
 * <ol>
 *   <li>{@code source} recognises the format and reads the rows, with {@code text} for line-based formats and {@code
 *       layout} to find the header.
 *   <li>{@code spill} holds their cells in a temporary file, column by column.
 *   <li>{@code infer} chooses each column's type, with the parsers of {@code cell}.
 *   <li>{@code dictionary} sorts a column's distinct values and numbers them.
 *   <li>{@code encode} runs the last two for each column, and writes its codes, bins and bitmaps.
 *   <li>{@code edit} appends rows to a stored table, and deletes rows from it.
 * </ol>
 */
@NullMarked
package org.adit.server.ingest;

import org.jspecify.annotations.NullMarked;

/**
 * Answers the counting primitives on a stored table. It chooses kernels, spreads blocks over threads, caches what it
 * has counted and keeps to the memory budget.
 *
 * <p>{@code Engine} is the entry point, and each subpackage does one part of its work. From the bottom: {@code table}
 * opens columns and cuts the rows into blocks; {@code select} finds the rows of a cover; {@code lanes}, {@code totals},
 * {@code rows} and {@code cache} build on those two; and {@code histogram}, {@code leaf} and {@code cells} answer the
 * three families of counts.
 */
@NullMarked
package org.adit.server.engine;

import org.jspecify.annotations.NullMarked;

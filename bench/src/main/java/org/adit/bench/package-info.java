/** Benchmarks. docs/benchmarks.md gives their method and results. */
@NullMarked
package org.adit.bench;

import org.jspecify.annotations.NullMarked;

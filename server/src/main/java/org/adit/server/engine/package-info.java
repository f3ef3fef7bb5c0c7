/** Primitives over storage: the choice of kernels, threads, reuse and the memory budget. */
@NullMarked
package org.adit.server.engine;

import org.jspecify.annotations.NullMarked;

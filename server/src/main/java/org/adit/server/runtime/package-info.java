/** What any long piece of work runs with: threads, a memory budget and cancelling. */
@NullMarked
package org.adit.server.runtime;

import org.jspecify.annotations.NullMarked;

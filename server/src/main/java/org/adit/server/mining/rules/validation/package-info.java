/** Turns what a search has found into findings: tested, different from each other, and easy to read. */
@NullMarked
package org.adit.server.mining.rules.validation;

import org.jspecify.annotations.NullMarked;

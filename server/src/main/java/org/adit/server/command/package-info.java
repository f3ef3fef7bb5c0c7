/** One class a verb: its options, its help, and how it gets from those to a result. Every door uses these. */
@NullMarked
package org.adit.server.command;

import org.jspecify.annotations.NullMarked;

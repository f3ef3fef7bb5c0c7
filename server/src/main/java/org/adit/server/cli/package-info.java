/** The command line: one door onto the verbs. */
@NullMarked
package org.adit.server.cli;

import org.jspecify.annotations.NullMarked;

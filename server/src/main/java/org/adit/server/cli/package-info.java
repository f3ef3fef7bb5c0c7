/** The command line: the front end for terminals and scripts. */
@NullMarked
package org.adit.server.cli;

import org.jspecify.annotations.NullMarked;

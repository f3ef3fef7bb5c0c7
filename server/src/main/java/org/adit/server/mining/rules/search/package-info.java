/** The strategies that look for good rules, and the conditions that they are made of. */
@NullMarked
package org.adit.server.mining.rules.search;

import org.jspecify.annotations.NullMarked;

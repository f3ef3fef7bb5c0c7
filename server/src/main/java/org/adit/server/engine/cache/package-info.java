/** What engines keep between calls: covers, histograms and whole answers. */
@NullMarked
package org.adit.server.engine.cache;

import org.jspecify.annotations.NullMarked;

/** Histograms of covers, and the exact values inside their bins. */
@NullMarked
package org.adit.server.engine.histogram;

import org.jspecify.annotations.NullMarked;

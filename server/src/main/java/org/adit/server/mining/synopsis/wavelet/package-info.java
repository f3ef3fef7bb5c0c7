/** Wavelet histograms and cubes, after chapters 4, 6 and 7 of Wang's thesis. */
@NullMarked
package org.adit.server.mining.synopsis.wavelet;

import org.jspecify.annotations.NullMarked;

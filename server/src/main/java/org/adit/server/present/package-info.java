/** Writes results as text. It sees nothing but results. */
@NullMarked
package org.adit.server.present;

import org.jspecify.annotations.NullMarked;

/** The verbs synopsis and estimate. */
@NullMarked
package org.adit.server.service.synopsis;

import org.jspecify.annotations.NullMarked;

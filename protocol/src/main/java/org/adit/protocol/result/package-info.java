/** What a verb returns, before it is given a format. */
@NullMarked
package org.adit.protocol.result;

import org.jspecify.annotations.NullMarked;

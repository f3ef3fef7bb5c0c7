/** The counting operations that miners are written against, with their requests and answers. */
@NullMarked
package org.adit.protocol.primitives;

import org.jspecify.annotations.NullMarked;

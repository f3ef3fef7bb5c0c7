/** Turns a request into a typed query. */
@NullMarked
package org.adit.server.service.query;

import org.jspecify.annotations.NullMarked;

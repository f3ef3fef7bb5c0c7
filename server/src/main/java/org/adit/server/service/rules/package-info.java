/** The verbs rules, explain and apply. */
@NullMarked
package org.adit.server.service.rules;

import org.jspecify.annotations.NullMarked;

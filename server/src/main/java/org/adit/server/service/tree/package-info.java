/** The verbs tree, predict and model. */
@NullMarked
package org.adit.server.service.tree;

import org.jspecify.annotations.NullMarked;

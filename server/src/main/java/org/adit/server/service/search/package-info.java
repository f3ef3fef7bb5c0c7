/** What the verbs that search for groups share: the choice of columns, and stored rules. */
@NullMarked
package org.adit.server.service.search;

import org.jspecify.annotations.NullMarked;

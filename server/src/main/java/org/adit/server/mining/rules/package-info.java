/** The zooming beam search of Holsheimer and Kersten, with exact cut points. docs/methods/search.md defines its answer. */
@NullMarked
package org.adit.server.mining.rules;

import org.jspecify.annotations.NullMarked;

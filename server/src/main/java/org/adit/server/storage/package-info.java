/** Tables on disk, in the form that they have in memory. docs/reference/storage.md gives the layout. */
@NullMarked
package org.adit.server.storage;

import org.jspecify.annotations.NullMarked;

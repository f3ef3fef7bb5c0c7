/** Tables on disk, in the form that they have in memory. docs/storage.md gives the layout. */
@NullMarked
package org.adit.server.storage;

import org.jspecify.annotations.NullMarked;

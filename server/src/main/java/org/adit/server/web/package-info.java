/** The workbench's page and the JSON route, over HTTP. */
@NullMarked
package org.adit.server.web;

import org.jspecify.annotations.NullMarked;

/** The verbs that every door uses, with the options, sources, reports and stored results that they share. */
@NullMarked
package org.adit.server.service;

import org.jspecify.annotations.NullMarked;

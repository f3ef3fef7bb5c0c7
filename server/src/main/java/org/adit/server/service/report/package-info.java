/** Parts that the reports of several verbs share. */
@NullMarked
package org.adit.server.service.report;

import org.jspecify.annotations.NullMarked;

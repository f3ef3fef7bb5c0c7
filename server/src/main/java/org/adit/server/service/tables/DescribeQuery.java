package org.adit.server.service.tables;

import org.adit.server.service.query.Query;
import org.adit.server.service.source.Source;

/** The arguments and options of {@code describe}. */
record DescribeQuery(Source source) implements Query {}

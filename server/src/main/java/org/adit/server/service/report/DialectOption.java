package org.adit.server.service.report;

import org.adit.server.mining.sql.Dialect;
import org.adit.server.service.query.Option;
import org.jspecify.annotations.Nullable;

/** Which database exported SQL is for. */
public record DialectOption(
        @Option(
                flag = "--dialect",
                label = "NAME",
                order = 35,
                help =
                        "The database that SQL is written for: sqlite, postgresql, duckdb or mysql. Default: the one that the rows came from, or else sqlite.")
        @Nullable
        Dialect asked) {
    public Dialect orThatOf(@Nullable String source) {
        return Dialect.choose(asked, source);
    }
}

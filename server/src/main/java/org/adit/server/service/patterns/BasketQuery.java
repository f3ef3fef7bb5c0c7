package org.adit.server.service.patterns;

import java.util.List;
import java.util.stream.Stream;
import org.adit.server.service.query.Option;
import org.adit.server.service.query.Query;
import org.jspecify.annotations.Nullable;

/** The arguments and options of {@code itemsets}, all of which {@code associations} has too. */
record BasketQuery(
        BasketSource source,
        ItemsetOptions options,
        Listing listing,

        @Option(
                flag = "--as",
                label = "NAME",
                order = 16,
                help =
                        "Store the result of a stored table with its border, so that refresh can follow the table's changes.")
        @Nullable
        String name)
        implements Query {
    @Override
    public void check() {
        listing.check();
    }

    List<String> otherSources() {
        return Stream.concat(source.otherSources().stream(), options.otherSources().stream())
                .toList();
    }
}

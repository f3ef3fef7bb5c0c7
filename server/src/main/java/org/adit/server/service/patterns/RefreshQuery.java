package org.adit.server.service.patterns;

import java.util.List;
import org.adit.server.service.query.Option;
import org.adit.server.service.query.Positional;
import org.adit.server.service.query.Query;
import org.adit.server.service.report.DetailsOption;

/** The arguments and options of {@code refresh}. */
record RefreshQuery(
        @Positional(label = "NAME", help = "A result that itemsets or associations stored with --as.")
        String name,

        ItemsetOptions options,
        AssociationOptions rules,
        FindingOptions findings,
        DetailsOption details,
        Listing listing,

        @Option(
                flag = "--clear",
                label = "A,B",
                order = 30,
                help = "Stored options to drop, such as max-length,exclude.")
        List<String> cleared)
        implements Query {
    @Override
    public void check() {
        listing.check();
    }
}

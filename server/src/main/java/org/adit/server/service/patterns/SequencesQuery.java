package org.adit.server.service.patterns;

import org.adit.server.service.query.Query;

/** The arguments and options of {@code sequences}. */
record SequencesQuery(
        BasketSource source, PatternOptions options, GapOptions gaps, FindingOptions findings, Listing listing)
        implements Query {
    @Override
    public void check() {
        listing.check();
        options.check();
        findings.check(options);
    }

    boolean wantsFindings() {
        return findings.apply(options, listing);
    }
}

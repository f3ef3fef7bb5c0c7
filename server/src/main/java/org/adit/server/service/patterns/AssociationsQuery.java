package org.adit.server.service.patterns;

import org.adit.server.service.query.Query;
import org.adit.server.service.report.DetailsOption;

/** The arguments and options of {@code associations}. */
record AssociationsQuery(BasketQuery baskets, AssociationOptions rules, FindingOptions findings, DetailsOption details)
        implements Query {
    @Override
    public void check() {
        baskets.check();
        rules.check();
        findings.check(baskets.options().patterns());
    }

    boolean wantsFindings() {
        return findings.areAskedFor()
                || (findings.apply(baskets.options().patterns(), baskets.listing())
                        && !rules.asksForEvery()
                        && baskets.name() == null);
    }
}

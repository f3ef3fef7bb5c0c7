package org.adit.server.service.patterns;

import org.adit.server.service.query.Query;

/** The arguments and options of {@code associations}. */
record AssociationsQuery(BasketQuery baskets, AssociationOptions rules) implements Query {
    @Override
    public void check() {
        baskets.check();
        rules.check();
    }
}

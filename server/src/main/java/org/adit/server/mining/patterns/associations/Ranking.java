package org.adit.server.mining.patterns.associations;

import java.util.Locale;

/** What rules are ordered by, the strongest first. */
public enum Ranking {
    LIFT,
    CONFIDENCE,
    SUPPORT,
    LEVERAGE,
    CONVICTION,
    P;

    double strengthOf(Contingency counts) {
        return switch (this) {
            case LIFT -> counts.lift();
            case CONFIDENCE -> counts.confidence();
            case SUPPORT -> counts.support();
            case LEVERAGE -> counts.leverage();
            case CONVICTION -> counts.conviction();
            case P -> 0 - counts.logP();
        };
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}

package org.adit.server.mining.rules.search;

import org.adit.server.mining.rules.Rule;

/** Takes the rules that a search makes. Any thread may call. */
interface RuleSink {
    /** A rule with a lower score would be turned away. */
    double threshold();

    void offer(Rule rule);
}

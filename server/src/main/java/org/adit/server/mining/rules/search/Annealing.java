package org.adit.server.mining.rules.search;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.adit.server.mining.rules.Rule;

/** Simulated annealing, on as many independent chains as the width. An instance runs once. */
final class Annealing {
    /** Temperatures as parts of the best score so far, which suits any quality's scale. */
    private static final double FIRST_TEMPERATURE = 0.3;

    private static final double LAST_TEMPERATURE = 0.005;

    private final Mutations mutations;
    private final List<Rule> chains;
    private double bestScore;

    Annealing(RuleSearch search, int wanted) {
        this.mutations = new Mutations(search, wanted);
        this.chains = new ArrayList<>(Collections.nCopies(search.settings().width(), search.root()));
    }

    List<Rule> run() {
        return mutations.run(this::step);
    }

    private void step(double done) {
        List<Rule> proposed = mutations.mutate(chains.stream().map(Rule::cover).toList());
        proposed.forEach(rule -> bestScore = Math.max(bestScore, mutations.fitness(rule)));
        double temperature = bestScore * FIRST_TEMPERATURE * StrictMath.pow(LAST_TEMPERATURE / FIRST_TEMPERATURE, done);
        for (int chain = 0; chain < chains.size(); chain++) {
            double loss = chains.get(chain).score() - mutations.fitness(proposed.get(chain));
            if (loss <= 0 || mutations.random.nextDouble() < StrictMath.exp(-loss / temperature)) {
                chains.set(chain, proposed.get(chain));
            }
        }
    }
}

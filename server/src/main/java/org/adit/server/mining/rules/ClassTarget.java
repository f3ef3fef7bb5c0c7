package org.adit.server.mining.rules;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Measure;
import org.adit.protocol.primitives.Primitives;
import org.adit.server.mining.rules.quality.Quality;

/** The rate of one value of a column, or of any condition. */
public record ClassTarget(Cover members, Cover population, long rows, long positives) implements Target {
    @Override
    public Set<String> columns() {
        return members.allConditions().map(Condition::column).collect(Collectors.toSet());
    }

    @Override
    public String label() {
        return members.toString();
    }

    @Override
    public Measure measure() {
        return new Measure.Membership(members);
    }

    @Override
    public double maxWeight() {
        return 1;
    }

    @Override
    public Baseline baseline() {
        return new Baseline(rows, (double) positives, Math.sqrt((double) positives * (rows - positives)) / rows);
    }

    @Override
    public double overallMean() {
        return (double) positives / rows;
    }

    @Override
    public List<Finding> report(List<Rule> rules, Quality quality, Primitives data) {
        Baseline baseline = baseline();
        List<Finding> findings = new ArrayList<>();
        for (Rule rule : rules) {
            double size = (double) rule.rows();
            double gain = baseline.gain(size, (double) rule.sum());
            double rate = rule.sum() / size;
            findings.add(new Finding(
                    rule.cover(), rule.rows(), rule.sum(), rate, quality.reported(size, gain, baseline, rate)));
        }
        return findings;
    }

    @Override
    public double meanOf(long sum, long count) {
        return (double) sum / count;
    }
}

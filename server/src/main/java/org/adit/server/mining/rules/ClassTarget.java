package org.adit.server.mining.rules;

import java.util.ArrayList;
import java.util.List;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Measure;
import org.adit.protocol.primitives.Primitives;

/** The rate of one value of a column. */
public record ClassTarget(Condition member, Cover population, long rows, long positives) implements Target {
    @Override
    public String column() {
        return member.column();
    }

    @Override
    public Measure measure() {
        return new Measure.Membership(Cover.select(member));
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
            double strength = quality.strength(size, baseline.gain(size, (double) rule.sum()), baseline);
            double rate = rule.sum() / size;
            findings.add(new Finding(rule.cover(), rule.rows(), rule.sum(), rate, quality.reported(strength, rate)));
        }
        return findings;
    }
}

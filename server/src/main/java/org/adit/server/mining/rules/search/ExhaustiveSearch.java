package org.adit.server.mining.rules.search;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.primitives.BinReader;
import org.adit.protocol.primitives.Bins;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.HistogramRequest;
import org.adit.protocol.primitives.ValueCounts;
import org.adit.protocol.primitives.ValueRun;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.Figures;
import org.adit.server.mining.Histograms;
import org.adit.server.mining.RunningFigures;
import org.adit.server.mining.objective.Scorer;
import org.adit.server.mining.rules.Rule;
import org.adit.server.mining.rules.SearchSettings;
import org.adit.server.runtime.Batches;
import org.jspecify.annotations.Nullable;

/**
 * Tries every rule up to the depth, with every value as a cut, but for those inside a rule whose best conceivable part
 * could not enter the answer. Each rule is made once, with its conditions in order. The search goes depth first in
 * batches, so its memory does not grow with the number of rules. An instance runs once.
 */
public final class ExhaustiveSearch {
    private static final int BINS_PER_CALL = 32;
    private static final int OPENING_WIDTH = 20;

    private final RuleSearch search;
    private final Scorer scorer;
    private final int wanted;
    private final TopRules answer;
    private long extended;

    /** A rule, its last condition and that one's column. */
    private record Node(Rule rule, @Nullable Condition last, int attribute) {}

    ExhaustiveSearch(RuleSearch search, int wanted) {
        this.search = search;
        this.scorer = search.scorer();
        this.wanted = wanted;
        this.answer = new TopRules(wanted, Double.MIN_VALUE);
    }

    /** The number of rules up to a depth, were no cover ever too small or empty. */
    public static double space(List<Attribute> attributes, SearchSettings settings) {
        double[] byLength = new double[settings.depth() + 1];
        byLength[0] = 1;
        for (Attribute attribute : attributes) {
            double values = (double) attribute.column().distinct();
            boolean excludes = attribute.takesSets() && settings.extras().contains(SearchSettings.Extra.NOT_EQUAL);
            for (int length = settings.depth(); length > 0; length--) {
                double singles = (attribute.isOrdered() ? 2 * Math.max(0, values - 1) : values)
                        + Math.signum((double) attribute.column().missing());
                double pairs = attribute.isOrdered() && length > 1 && values > 2
                        ? byLength[length - 2] * (values - 1) * (values - 2) / 2
                        : 0;
                byLength[length] += byLength[length - 1] * singles + pairs;
                double choices = 1;
                for (int excluded = 1; excludes && excluded <= length; excluded++) {
                    choices *= Math.max(0, values - excluded + 1) / excluded;
                    byLength[length] += byLength[length - excluded] * choices;
                }
            }
        }
        return Math.min(Double.MAX_VALUE, Arrays.stream(byLength).skip(1).sum());
    }

    List<Rule> run() {
        // A quick search sets the bar that prunes this one, and is the answer if time runs out.
        SearchSettings given = search.settings();
        SearchSettings quick = given.with(given.quality(), OPENING_WIDTH, SearchSettings.Method.PLAIN_BEAM);
        new RuleSearch(
                        search.population(),
                        search.sign(),
                        search.attributes(),
                        quick,
                        search.minCover(),
                        search.monitor().aside())
                .best(wanted)
                .forEach(answer::offer);
        search.monitor().level(given.depth(), () -> {
            new Level(1).extend(List.of(new Node(search.root(), null, 0)));
            return extended;
        });
        return answer.best();
    }

    /** Makes the rules with one number of conditions from a batch of parents. */
    private final class Level {
        private final int length;
        private final List<Node> waiting = new ArrayList<>();

        Level(int length) {
            this.length = length;
        }

        void extend(List<Node> parents) {
            List<Attribute> all = search.attributes();
            List<List<Histogram>> histograms = search.population()
                    .data()
                    .histograms(
                            parents.stream()
                                    .map(parent -> new HistogramRequest(
                                            rowsOf(parent),
                                            Attribute.names(all.subList(parent.attribute(), all.size()))))
                                    .toList(),
                            search.population().lanes());
            extended += parents.size();
            for (int i = 0; i < parents.size(); i++) {
                Node parent = parents.get(i);
                for (int attribute = parent.attribute();
                        attribute < all.size() && !search.monitor().mustStop();
                        attribute++) {
                    extend(parent, attribute, histograms.get(i).get(attribute - parent.attribute()));
                    // Conditions come in order, so a required column cannot be made up for later.
                    if (search.settings()
                            .lacking(parent.rule().cover())
                            .contains(all.get(attribute).name())) {
                        break;
                    }
                }
            }
            descend();
        }

        private Cover rowsOf(Node node) {
            return search.population().rowsOf(node.rule().cover());
        }

        private void extend(Node parent, int position, Histogram histogram) {
            Attribute attribute = search.attributes().get(position);
            child(parent, position, Operator.IS_MISSING, List::of, Figures.ofBin(histogram, Bins.MISSING));
            attribute
                    .sets()
                    .forEach(set ->
                            child(parent, position, set.operator(), set::values, attribute.figuresOf(set, histogram)));
            Figures present = Figures.ofPresent(histogram);
            if (excludes(attribute)) {
                // Excluding a value that the rule does not have still drops its missing ones.
                IntStream.range(1, histogram.size())
                        .filter(bin -> histogram.count(bin) == 0)
                        .limit(1)
                        .forEach(bin -> child(
                                parent,
                                position,
                                Operator.NOT_EQUAL,
                                () -> List.of(attribute.bins().range(bin).low()),
                                present));
            }
            Map<Integer, Figures> before = new LinkedHashMap<>();
            RunningFigures running = new RunningFigures(histogram.lanes());
            for (int bin = 1; bin < histogram.size(); bin++) {
                Figures inBin = Figures.ofBin(histogram, bin);
                if (inBin.rows() > 0
                        && (attribute.bins().range(bin).isSingleValue()
                                || isWorthOpening(attribute, bin, running, inBin, present))) {
                    before.put(bin, running.snapshot());
                }
                running.add(inBin);
            }
            BinReader reader = new Values(parent, position, before, present);
            for (List<Integer> bins : Batches.of(List.copyOf(before.keySet()), BINS_PER_CALL)) {
                Histograms.readInOrder(
                        search.population().data(),
                        rowsOf(parent),
                        attribute,
                        search.population().lanes(),
                        histogram,
                        bins,
                        reader);
            }
        }

        /** Extends a parent by the values of one column, as they arrive. */
        private final class Values implements BinReader {
            private final Node parent;
            private final int position;
            private final Attribute attribute;
            private final Map<Integer, Figures> beforeBin;
            private final Figures present;

            Values(Node parent, int position, Map<Integer, Figures> beforeBin, Figures present) {
                this.parent = parent;
                this.position = position;
                this.attribute = search.attributes().get(position);
                this.beforeBin = beforeBin;
                this.present = present;
            }

            private Figures below(int bin, Histogram around) {
                return new RunningFigures(requireNonNull(beforeBin.get(bin))).addBin(around, ValueRun.BELOW);
            }

            @Override
            public void read(int bin, Histogram around, ValueCounts values) {
                if (search.monitor().mustStop()) {
                    return;
                }
                if (length == 1) {
                    search.monitor()
                            .progress(
                                    "Searching",
                                    1000L * position
                                            + 1000L * bin / attribute.bins().size(),
                                    1000L * search.attributes().size());
                }
                extendByValues(parent, position, values, below(bin, around), present);
            }

            @Override
            public IntPredicate needs(int bin, List<ValueRun> runs) {
                return index -> !search.monitor().mustStop()
                        && (attribute.isOrdered()
                                ? !skipsCuts(bin, runs.get(index))
                                : excludes(attribute)
                                        || runs.get(index).amounts().count(ValueRun.PEAK) >= search.minCover());
            }

            /** Passes over a run if none of its cuts can enter the answer, and it is known how many would count as tried. */
            private boolean skipsCuts(int bin, ValueRun run) {
                Figures below = below(bin, run.amounts());
                Figures inside = Figures.ofBin(run.amounts(), ValueRun.INSIDE);
                if (length < search.settings().depth() || isWorthOpening(attribute, bin, below, inside, present)) {
                    return false;
                }
                long tried = 0;
                for (Operator operator : List.of(Operator.AT_MOST, Operator.AT_LEAST)) {
                    long beside =
                            operator == Operator.AT_MOST ? below.rows() : present.rows() - below.rows() - inside.rows();
                    if (follows(parent, position, operator, List::of) && beside + inside.rows() >= search.minCover()) {
                        if (beside < search.minCover()
                                || beside + inside.rows() == parent.rule().rows()) {
                            return false;
                        }
                        tried += run.values();
                    }
                }
                search.monitor().count(tried);
                return true;
            }
        }

        private boolean isWorthOpening(Attribute attribute, int bin, Figures below, Figures inBin, Figures present) {
            if (!attribute.isOrdered()) {
                return attribute.bins().range(bin).maxRowsPerValue() >= search.minCover() && isPromising(inBin);
            }
            return Stream.of(below, present.minus(below).minus(inBin)).anyMatch(beside -> {
                if (length < search.settings().depth()) {
                    return isPromising(beside.plus(inBin));
                }
                long fewest = Math.max(1, search.minCover() - beside.rows());
                long most = Math.min(inBin.rows(), search.root().rows() - 1 - beside.rows());
                return fewest <= most && scorer.bound(beside, inBin, fewest, most) >= answer.threshold();
            });
        }

        private boolean excludes(Attribute attribute) {
            return attribute.takesSets() && search.settings().extras().contains(SearchSettings.Extra.NOT_EQUAL);
        }

        private boolean isPromising(Figures cover) {
            return scorer.boundOnParts(cover, search.minCover()) >= answer.threshold();
        }

        private void extendByValues(Node parent, int position, ValueCounts values, Figures below, Figures present) {
            Attribute attribute = search.attributes().get(position);
            boolean excludes = excludes(attribute);
            RunningFigures smaller = new RunningFigures(below);
            RunningFigures cover = new RunningFigures(below);
            for (int i = 0; i < values.size(); i++) {
                int index = i;
                Supplier<List<Value>> value = () -> List.of(values.value(index));

                if (attribute.isOrdered()) {
                    child(
                            parent,
                            position,
                            Operator.AT_LEAST,
                            value,
                            cover.set(present).subtract(smaller));
                    child(parent, position, Operator.AT_MOST, value, smaller.addBin(values.histogram(), i));
                } else {
                    child(parent, position, Operator.EQUAL, value, cover.setToBin(values.histogram(), i));
                }
                if (excludes) {
                    child(
                            parent,
                            position,
                            Operator.NOT_EQUAL,
                            value,
                            cover.set(present).subtractBin(values.histogram(), i));
                }
            }
        }

        /** Whether a condition comes after the parent's last, in the order that makes each rule once. */
        private static boolean follows(Node parent, int position, Operator operator, Supplier<List<Value>> values) {
            Condition last = position == parent.attribute() ? parent.last() : null;
            return last == null
                    || (last.operator() == Operator.AT_LEAST && operator == Operator.AT_MOST)
                    || (operator == Operator.NOT_EQUAL
                            && last.operator() == operator
                            && last.value().compareTo(values.get().getFirst()) < 0);
        }

        private void child(Node parent, int position, Operator operator, Supplier<List<Value>> values, Figures cover) {
            if (!follows(parent, position, operator, values)
                    || cover.rows() < search.minCover()
                    || cover.rows() == parent.rule().rows()) {
                return;
            }
            double score = scorer.score(cover);
            search.monitor().count(1);
            boolean goesOn = length < search.settings().depth() && isPromising(cover);
            if (score < answer.threshold() && !goesOn) {
                return;
            }
            Condition condition =
                    new Condition(search.attributes().get(position).name(), operator, values.get());
            Rule rule = new Rule(parent.rule().cover().and(condition), cover, score);
            if (search.allows(rule)) {
                answer.offer(rule);
            }
            if (goesOn) {
                waiting.add(new Node(rule, condition, position));
            }
            if (waiting.size() == Extensions.batchSize(search)) {
                descend();
            }
        }

        private void descend() {
            List<Node> promising = waiting.stream()
                    .filter(node -> isPromising(node.rule().figures()))
                    .toList();
            waiting.clear();
            if (!promising.isEmpty() && !search.monitor().mustStop()) {
                new Level(length + 1).extend(promising);
            }
        }
    }
}

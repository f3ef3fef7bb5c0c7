package org.adit.server.mining.synopsis.wavelet;

import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Spelling;
import org.adit.protocol.Value;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.primitives.Axis;
import org.adit.server.mining.synopsis.ConditionMatcher;

/**
 * The cells of a column of text. Each frequent value, called a label, has a cell of its own, and any other values share
 * a last cell evenly.
 *
 * @param labels in ascending order
 * @param others the number of distinct values that are not labels
 */
public record CategoricalScale(String column, boolean hasMissing, List<Value> labels, long others) implements Scale {
    private int first() {
        return hasMissing ? 1 : 0;
    }

    @Override
    public int cells() {
        return first() + labels.size() + (others > 0 ? 1 : 0);
    }

    @Override
    public int numbers() {
        return labels.size() + (others > 0 ? 1 : 0);
    }

    /**
     * If there are other values, each label's group must hold only the label, so the next group starts at the first
     * text that sorts after it.
     */
    @Override
    public Axis axis() {
        return new Axis(
                column,
                others == 0
                        ? labels
                        : Stream.concat(
                                        Stream.of(Value.of("")),
                                        labels.stream().flatMap(label -> Stream.of(label, Value.of(label + "\0"))))
                                .toList());
    }

    @Override
    public int cellOf(int group) {
        return group == 0
                ? 0
                : others == 0 ? first() + group - 1 : group % 2 == 1 ? cells() - 1 : first() + group / 2 - 1;
    }

    @Override
    public double[] spans(List<Condition> conditions) {
        DoubleStream.Builder spans = DoubleStream.builder();
        if (conditions.isEmpty()) {
            return new double[] {0, cells()};
        }
        if (hasMissing && ConditionMatcher.meetsAll(conditions, null)) {
            spans.add(0).add(1);
        }
        List<Value> named = conditions.stream()
                .filter(condition -> condition.operator() == Operator.EQUAL || condition.operator() == Operator.IN)
                .map(Condition::values)
                .findFirst()
                .orElse(null);
        (named == null ? labels : named)
                .stream()
                        .filter(value -> ConditionMatcher.meetsAll(conditions, value))
                        .mapToInt(value -> Collections.binarySearch(labels, value))
                        .filter(label -> label >= 0)
                        .forEach(label -> spans.add(first() + label).add(first() + label + 1.0));
        double share = others == 0
                ? 0
                : named != null
                        ? unlisted(named.stream().filter(value -> ConditionMatcher.meetsAll(conditions, value)))
                        : shareOfOthers(conditions);
        if (share > 0) {
            spans.add(cells() - 1.0).add(cells() - 1 + share);
        }
        return joined(spans.build().toArray());
    }

    private double shareOfOthers(List<Condition> conditions) {
        if (conditions.stream().anyMatch(condition -> condition.operator() == Operator.IS_MISSING)) {
            return 0;
        }
        if (!conditions.stream()
                .map(Condition::operator)
                .allMatch(EnumSet.of(Operator.NOT_EQUAL, Operator.NOT_IN, Operator.IS_NOT_MISSING)::contains)) {
            throw new AditException(
                    ErrorCode.BAD_ARGUMENT,
                    "the synopsis has room for only " + Wording.count(labels.size(), "value") + " of " + column
                            + ", so it answers =, !=, in and is missing there; for like, build one with --method substring");
        }
        return 1
                - unlisted(conditions.stream()
                        .flatMap(condition -> condition.values().stream())
                        .distinct());
    }

    /** The label that a user's spelling stands for, or else the value unchanged. */
    public Value spelling(Value typed) {
        return others > 0 || Collections.binarySearch(labels, typed) >= 0
                ? typed
                : Spelling.match(
                                typed.toString(),
                                labels.stream().map(Value::toString).toList())
                        .map(Value::of)
                        .orElse(typed);
    }

    private double unlisted(Stream<Value> values) {
        return Math.min(
                1,
                (double) values.filter(value -> Collections.binarySearch(labels, value) < 0)
                                .count()
                        / others);
    }

    /** Merges the spans that touch. */
    private static double[] joined(double[] spans) {
        return IntStream.range(0, spans.length)
                .filter(at -> at % 2 == 0
                        ? at == 0 || spans[at - 1] < spans[at]
                        : at + 1 == spans.length || spans[at] < spans[at + 1])
                .mapToDouble(at -> spans[at])
                .toArray();
    }

    @Override
    public List<?> encode() {
        return List.of(hasMissing, labels, others);
    }
}

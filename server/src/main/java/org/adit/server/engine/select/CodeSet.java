package org.adit.server.engine.select;

import java.util.BitSet;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Operator;
import org.adit.server.formula.LikePattern;
import org.adit.server.kernel.GroupKernel;
import org.adit.server.storage.Dictionary;
import org.agrona.collections.IntArrayList;

/** The codes of one dictionary that meet a condition, as ascending ranges that do not touch. */
public final class CodeSet {
    private final IntArrayList bounds = new IntArrayList();
    private int[] edges = {};

    private CodeSet() {}

    public static CodeSet meeting(Condition condition, Dictionary dictionary) {
        CodeSet codes = new CodeSet();
        int end = dictionary.size() + 1;
        switch (condition.operator()) {
            case IS_MISSING -> codes.add(Dictionary.MISSING, 1);
            case IS_NOT_MISSING -> codes.add(1, end);
            case AT_MOST -> codes.add(1, dictionary.higher(condition.value()));
            case BELOW -> codes.add(1, dictionary.ceiling(condition.value()));
            case AT_LEAST -> codes.add(dictionary.ceiling(condition.value()), end);
            case ABOVE -> codes.add(dictionary.higher(condition.value()), end);
            case EQUAL, IN ->
                condition.values().forEach(value -> codes.add(dictionary.ceiling(value), dictionary.higher(value)));
            case NOT_EQUAL, NOT_IN -> {
                int next = 1;
                for (Value value : condition.values()) {
                    codes.add(next, dictionary.ceiling(value));
                    next = dictionary.higher(value);
                }
                codes.add(next, end);
            }
            case SAMPLE -> throw new IllegalArgumentException("a sample has no column");
            case LIKE, NOT_LIKE -> {
                LikePattern pattern = new LikePattern(condition.value().toString());

                for (int code = 1; code < end; code++) {
                    if (pattern.matches(
                                    dictionary.value(code),
                                    dictionary.encoding().type())
                            == (condition.operator() == Operator.LIKE)) {
                        codes.add(code, code + 1);
                    }
                }
            }
        }
        return codes;
    }

    private void add(int first, int end) {
        if (first >= end) {
            return;
        }
        if (!bounds.isEmpty() && bounds.getInt(bounds.size() - 1) == first) {
            bounds.setInt(bounds.size() - 1, end);
        } else {
            bounds.addInt(first);
            bounds.addInt(end);
        }
    }

    public int ranges() {
        return bounds.size() / 2;
    }

    public int first(int range) {
        return bounds.getInt(2 * range);
    }

    public int last(int range) {
        return bounds.getInt(2 * range + 1) - 1;
    }

    BitSet toBitSet() {
        BitSet codes = new BitSet();
        for (int range = 0; range < ranges(); range++) {
            codes.set(first(range), last(range) + 1);
        }
        return codes;
    }

    /** Replaces each code by 1 if it is in the set, and else by 0. */
    public void mark(int[] codes, int count) {
        GroupKernel.search(codes, count, edges());
        for (int i = 0; i < count; i++) {
            codes[i] &= 1;
        }
    }

    private synchronized int[] edges() {
        if (edges.length != bounds.size()) {
            edges = bounds.toIntArray();
        }
        return edges;
    }
}

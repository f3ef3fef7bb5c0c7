package org.adit.server.mining.synopsis.substring;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import org.adit.protocol.Value;
import org.agrona.collections.IntArrayList;
import org.jspecify.annotations.Nullable;

/**
 * Lists the substrings of a column's values in descending order of the rows that hold them, without building the whole
 * suffix tree.
 *
 * <p>All values are joined into one text, and an array holds every position in it. A substring is a range of that
 * array: the positions where it occurs. Taking a substring sorts its range by the next letter, which splits the range
 * among the substrings that are one letter longer. Those wait in a priority queue by their rows, which can never exceed
 * their parent's.
 *
 * <p>In the worst case each position is sorted once for each of {@link SuffixTree#MAX_LETTERS} lengths.
 */
final class FrequentSubstrings {
    private final int[] text;
    private final int[] owners;
    private final int[] occurrences;
    private final long[] rowsOfValue;
    private final PriorityQueue<Node> waiting =
            new PriorityQueue<>(Comparator.comparingLong((Node node) -> -node.rows())
                    .thenComparingInt(Node::letters)
                    .thenComparingInt(Node::from));

    /** The substrings that have been taken so far, starting with the empty one. */
    final List<Node> nodes = new ArrayList<>();

    /**
     * A substring, which starts at a range of the occurrences.
     *
     * @param valuesHash a hash of the values that hold it
     */
    record Node(int parent, int letter, int letters, int depth, int from, int to, long rows, long valuesHash) {}

    /** Value 0 is the missing one, and is not in the list. */
    FrequentSubstrings(List<Value> values, long[] rowsOfValue) {
        this.rowsOfValue = rowsOfValue;
        IntArrayList letters = new IntArrayList();
        IntArrayList owning = new IntArrayList();
        for (int value = 1; value <= values.size(); value++) {
            letters.addInt(SuffixTree.START);
            values.get(value - 1).toString().codePoints().forEach(letters::addInt);
            letters.addInt(SuffixTree.END);
            while (owning.size() < letters.size()) {
                owning.addInt(value);
            }
        }
        text = letters.toIntArray();
        owners = owning.toIntArray();
        occurrences = IntStream.range(0, text.length).toArray();
        take(new Node(0, 0, 0, 0, 0, text.length, Arrays.stream(rowsOfValue).sum(), 0));
    }

    /** The most frequent substring that has not been taken, or null if none is left. */
    @Nullable
    Node peek() {
        return waiting.peek();
    }

    void advance() {
        take(waiting.remove());
    }

    private void take(Node node) {
        nodes.add(node);
        if (node.letter() == SuffixTree.END || node.letters() == SuffixTree.MAX_LETTERS) {
            return;
        }
        long[] keys = Arrays.stream(occurrences, node.from(), node.to())
                .mapToLong(start -> ((long) text[start + node.letters()] << Integer.SIZE) | start)
                .sorted()
                .toArray();
        for (int at = 0; at < keys.length; ) {
            int first = at;
            int letter = (int) (keys[at] >>> Integer.SIZE);
            long rows = 0;
            long valuesHash = 0;
            for (int last = 0; at < keys.length && keys[at] >>> Integer.SIZE == letter; at++) {
                int start = (int) keys[at];
                occurrences[node.from() + at] = start;
                if (owners[start] != last) {
                    last = owners[start];
                    rows += rowsOfValue[last];
                    valuesHash = Long.rotateLeft(valuesHash ^ last, 31) * 0x9e3779b97f4a7c15L + 1;
                }
            }
            waiting.add(new Node(
                    nodes.size() - 1,
                    letter,
                    node.letters() + 1,
                    SuffixTree.depthBelow(node.depth(), rows < node.rows()),
                    node.from() + first,
                    node.from() + at,
                    rows,
                    valuesHash));
        }
    }

    /** The values that hold a substring. */
    IntStream valuesContaining(Node node) {
        BitSet containing = new BitSet();
        Arrays.stream(occurrences, node.from(), node.to()).forEach(start -> containing.set(owners[start]));
        return node.letters() == 0 ? IntStream.range(0, rowsOfValue.length) : containing.stream();
    }

    int values() {
        return rowsOfValue.length;
    }
}

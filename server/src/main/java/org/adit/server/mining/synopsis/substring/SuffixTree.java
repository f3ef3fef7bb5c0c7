package org.adit.server.mining.synopsis.substring;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.agrona.collections.Long2LongHashMap;

/**
 * The frequent substrings of one column, as a trie whose root is 0. A value is read between two marks, so that prefixes
 * and suffixes are substrings too. Substrings that the same rows hold form a group, and share their counts.
 */
final class SuffixTree {
    static final int START = Character.MAX_CODE_POINT + 1;
    static final int END = START + 1;

    /** Longer substrings are not kept, and are estimated by their first letters. */
    static final int MAX_LETTERS = 40;

    /** The deepest level that the statistics tell apart. */
    static final int MAX_DEPTH = 6;

    private static final int BITS = 21;

    /**
     * One long for each node but the root: its parent, its letter and its group, in {@link #BITS} bits each from high
     * to low.
     */
    private final List<Long> nodes;

    private final Long2LongHashMap children = new Long2LongHashMap(0);
    private final List<List<Integer>> childrenOf = new ArrayList<>();
    private final int[] depths;

    /** No substring that is left out has more rows. */
    final long pruneCount;

    /** The rows of the last groups, which are too rare for counts in common with the other column. */
    final List<Long> loneCounts;

    private final int pairedGroups;

    /** A run of letters and its node, which is the root for a letter that the tree lacks. */
    record Piece(int node, int letters) {}

    SuffixTree(List<Long> nodes, long pruneCount, List<Long> loneCounts) {
        this.loneCounts = loneCounts;
        this.nodes = nodes;
        this.pruneCount = pruneCount;
        this.depths = new int[nodes.size() + 1];
        childrenOf.add(new ArrayList<>());
        for (int node = 1; node <= nodes.size(); node++) {
            long edge = nodes.get(node - 1) >>> BITS;
            int parent = (int) (edge >>> BITS);
            children.put(edge, node);
            childrenOf.get(parent).add(node);
            childrenOf.add(new ArrayList<>());
            depths[node] = depthBelow(depths[parent], group(parent) != group(node));
        }
        pairedGroups =
                IntStream.rangeClosed(0, nodes.size()).map(this::group).max().orElseThrow() + 1 - loneCounts.size();
    }

    static long node(int parent, int letter, int group) {
        return ((((long) parent << BITS) | letter) << BITS) | group;
    }

    /** As in a suffix tree, a chain of letters that loses no row is one level. */
    static int depthBelow(int parentDepth, boolean losesRows) {
        return Math.clamp(parentDepth + (losesRows ? 1L : 0L), 1, MAX_DEPTH);
    }

    List<Long> nodes() {
        return nodes;
    }

    int group(int node) {
        return node == 0 ? 0 : (int) (nodes.get(node - 1) & ((1 << BITS) - 1));
    }

    /** The number of groups that have counts in common with the other column. They are numbered before the others. */
    int pairedGroups() {
        return pairedGroups;
    }

    /**
     * The node itself if its group has counts in common with the other column, and else its nearest ancestor whose
     * group has.
     */
    int pairedPrefix(int node) {
        return group(node) < pairedGroups ? node : pairedPrefix((int) (nodes.get(node - 1) >>> (2 * BITS)));
    }

    int depth(int node) {
        return depths[node];
    }

    List<Integer> childrenOf(int node) {
        return childrenOf.get(node);
    }

    /** The longest prefix of a range of the text that the tree has. */
    Piece match(int[] text, int from, int to) {
        int node = 0;
        int at = from;
        for (int child; at < to && (child = (int) children.get(((long) node << BITS) | text[at])) > 0; at++) {
            node = child;
        }
        return new Piece(node, at - from);
    }

    /**
     * Cuts the text into pieces, each the longest that the tree has, as in section 8.5 of Wang's thesis. The empty text
     * gives the root.
     */
    List<Piece> parse(int[] text) {
        List<Piece> pieces = new ArrayList<>();
        for (int at = 0;
                at < text.length || pieces.isEmpty();
                at += Math.max(1, pieces.getLast().letters())) {
            Piece piece = match(text, at, text.length);
            pieces.add(piece.letters() == 0 && at < text.length ? new Piece(0, 1) : piece);
        }
        return pieces;
    }
}

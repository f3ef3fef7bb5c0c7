package org.adit.server.mining.synopsis.substring;

import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Ways to guess the share of the rows that hold two substrings, of which a catalog lacks at least one. The names are stored. */
public enum Strategy {
    /** Each letter depends on as many before it as the tree knows, and the columns on each other as their rarest known parts do. */
    OVERLAP {
        @Override
        double guess(Catalog catalog, int[] first, int[] second) {
            int a = rarestPart(catalog, 0, first);
            int b = rarestPart(catalog, 1, second);
            return chain(catalog, 0, first)
                    / catalog.shareOn(0, a)
                    * chain(catalog, 1, second)
                    / catalog.shareOn(1, b)
                    * catalog.share(a, b);
        }

        private static double chain(Catalog catalog, int side, int[] text) {
            SuffixTree tree = catalog.tree(side);
            double share = 1;
            for (int from = 0, covered = 0; covered < text.length; from++) {
                SuffixTree.Piece piece = tree.match(text, from, text.length);
                if (from + piece.letters() > covered) {
                    share *= catalog.shareOn(side, piece.node())
                            / catalog.shareOn(
                                    side, tree.match(text, from, covered).node());
                    covered = from + piece.letters();
                } else if (from == covered) {
                    share *= catalog.pruneShare(side) / 2;
                    covered++;
                }
            }
            return tree.match(text, 0, text.length).letters() == text.length
                    ? share
                    : Math.min(share, catalog.pruneShare(side));
        }

        private static int rarestPart(Catalog catalog, int side, int[] text) {
            return IntStream.range(0, text.length)
                    .map(from ->
                            catalog.tree(side).match(text, from, text.length).node())
                    .reduce(0, (a, b) -> catalog.shareOn(side, b) < catalog.shareOn(side, a) ? b : a);
        }
    },

    /** Takes the pieces of a greedy parsing to be independent. This is I3 in section 8.5.1 of Wang's thesis. */
    INDEPENDENCE {
        @Override
        double guess(Catalog catalog, int[] first, int[] second) {
            double share = 1;
            for (SuffixTree.Piece a : catalog.tree(0).parse(first)) {
                for (SuffixTree.Piece b : catalog.tree(1).parse(second)) {
                    share *= isUnknown(a)
                            ? catalog.pruneShare(0)
                            : isUnknown(b) ? catalog.pruneShare(1) : catalog.share(a.node(), b.node());
                }
            }
            return share;
        }

        private static boolean isUnknown(SuffixTree.Piece piece) {
            return piece.node() == 0 && piece.letters() > 0;
        }
    },

    /**
     * For each pair of suffixes, shares the rows that a node's kept children leave among its pruned children. This is
     * CE3 in section 8.5.2.
     */
    CHILD {
        @Override
        double guess(Catalog catalog, int[] first, int[] second) {
            double least = 1;
            for (int i = 0; i < Math.max(1, first.length); i++) {
                SuffixTree.Piece a = catalog.tree(0).match(first, i, first.length);
                for (int j = 0; j < Math.max(1, second.length); j++) {
                    SuffixTree.Piece b = catalog.tree(1).match(second, j, second.length);
                    int side = j + b.letters() < second.length ? 1 : i + a.letters() < first.length ? 0 : -1;
                    least = Math.min(
                            least,
                            side < 0
                                    ? catalog.share(a.node(), b.node())
                                    : ofPrunedChild(catalog, side, a.node(), b.node()));
                }
            }
            return least;
        }

        private static double ofPrunedChild(Catalog catalog, int side, int a, int b) {
            double left = catalog.share(a, b)
                    - catalog.tree(side).childrenOf(side == 0 ? a : b).stream()
                            .mapToDouble(child -> side == 0 ? catalog.share(child, b) : catalog.share(a, child))
                            .sum();
            // A row can hold several children, so their sum may pass the parent's.
            return left > 0 ? left / Math.ceil(left / catalog.pruneShare(side)) : catalog.pruneShare(side);
        }
    },

    /** Takes the mean count of the substrings at the depth that the pieces suggest. This is DE1 in section 8.6.1. */
    DEPTH {
        @Override
        double guess(Catalog catalog, int[] first, int[] second) {
            double a = depth(catalog.tree(0), first);
            double b = depth(catalog.tree(1), second);
            double shallow = catalog.meanShare((int) a, (int) b);
            double between = (first.length == 0 ? 1 : a % 1) * (second.length == 0 ? 1 : b % 1);
            return shallow + between * (catalog.meanShare((int) Math.ceil(a), (int) Math.ceil(b)) - shallow);
        }

        private static double depth(SuffixTree tree, int[] text) {
            List<SuffixTree.Piece> pieces = text.length == 0 ? List.of() : tree.parse(text);
            return Math.min(
                    SuffixTree.MAX_DEPTH,
                    IntStream.range(0, pieces.size())
                            .mapToDouble(
                                    i -> Math.max(1, tree.depth(pieces.get(i).node())) / (i + 1.0))
                            .sum());
        }
    };

    abstract double guess(Catalog catalog, int[] first, int[] second);

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}

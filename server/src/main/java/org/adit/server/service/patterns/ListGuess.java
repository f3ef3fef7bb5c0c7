package org.adit.server.service.patterns;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ColumnType;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.primitives.Primitives;
import org.adit.server.mining.patterns.baskets.ItemList;
import org.jspecify.annotations.Nullable;

/** Tells a column of lists, such as {@code tea,jam}, from one of names with a comma, such as {@code Paris, France}. */
final class ListGuess {
    /** A comma comes last, as the items of the other lists may hold one. */
    private static final List<ItemList> SEPARATED =
            Stream.of("|", ";", "\n", ",").map(ItemList::new).toList();

    private ListGuess() {}

    /**
     * How the column's cells list items, or null if each is one.
     *
     * @param isWholeBasket whether a cell is all that its basket has, which only makes sense for a list
     */
    static @Nullable ItemList of(ColumnInfo column, boolean isWholeBasket, Primitives data) {
        if (column.type() != ColumnType.TEXT || column.distinct() == 0) {
            return null;
        }
        // The ends of the bins are a sample of up to 510 values, which a cluster has at hand too.
        List<String> cells = data.bins(List.of(column.name())).getFirst().ranges().stream()
                .flatMap(range -> Stream.of(range.low(), range.high()))
                .map(Object::toString)
                .distinct()
                .toList();
        if (cells.stream().anyMatch(cell -> cell.startsWith("[{"))) {
            if (isWholeBasket) {
                throw new AditException(
                        ErrorCode.BAD_INPUT,
                        column.name()
                                + " holds lists of objects, which name no items; write a line for each object, with its basket's id");
            }
            return null;
        }
        if (cells.stream().allMatch(ItemList::isBracketed)) {
            // Intervals such as [10, 20] are no lists.
            boolean areIntervals =
                    cells.stream().allMatch(cell -> cell.matches("\\[[-+\\d.]+(, ?|\\.\\.| ?- ?)[-+\\d.]+]"));
            return isWholeBasket || !areIntervals ? ItemList.BRACKETED : null;
        }
        return SEPARATED.stream()
                .filter(list -> seemLists(cells.stream().map(list::split).toList(), isWholeBasket))
                .findFirst()
                .orElse(null);
    }

    /** The items of a list change places, and the second half of a name never stands first. */
    private static boolean seemLists(List<List<String>> cells, boolean isWholeBasket) {
        List<List<String>> split =
                cells.stream().filter(items -> items.size() > 1).toList();
        Set<String> firsts =
                cells.stream().flatMap(items -> items.stream().limit(1)).collect(Collectors.toSet());
        long moving = split.stream()
                .filter(items -> items.stream().skip(1).anyMatch(firsts::contains))
                .count();
        boolean areMany = 3 * split.size() >= cells.size();
        boolean move = moving > 0 && 2 * moving >= split.size();
        return isWholeBasket ? areMany || move : areMany && move;
    }
}

package org.adit.server.engine.select;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.server.engine.table.Block;
import org.adit.server.engine.table.Columns;
import org.adit.server.engine.table.TableColumn;
import org.adit.server.engine.table.Workspace;
import org.adit.server.kernel.RandomRows;
import org.adit.server.kernel.Words;

/** A part of a cover, ready to run on blocks. Several threads may use one at a time. */
interface RowFilter {
    /** Clears the rows that do not pass. */
    void narrow(Block block, long[] words, Workspace workspace);

    static RowFilter of(
            List<Condition> conditions,
            List<Cover.Combination> combinations,
            Columns columns,
            Function<Cover, Optional<RowSet>> kept) {
        List<RowFilter> steps = new ArrayList<>();
        for (Condition condition : conditions) {
            Optional<RowSet> rows = kept.apply(Cover.select(condition));
            if (rows.isPresent()) {
                // These cost next to nothing, and leave fewer rows for the others to test.
                steps.addFirst(within(rows.get()));
            } else {
                steps.add(
                        condition.operator() == Operator.SAMPLE
                                ? sample(condition)
                                : of(condition, columns.get(condition.column())));
            }
        }
        for (Cover.Combination combination : combinations) {
            steps.add(kept.apply(Cover.of(combination))
                    .map(RowFilter::within)
                    .orElseGet(() -> combining(
                            ofEach(combination.included(), columns, kept),
                            ofEach(combination.excluded(), columns, kept))));
        }
        return (block, words, workspace) -> steps.forEach(step -> step.narrow(block, words, workspace));
    }

    private static RowFilter sample(Condition condition) {
        double share = ((Value.Numeric) condition.value()).toDouble();
        long seed = ((Value.Whole) condition.values().get(1)).number();
        return (block, words, workspace) -> RandomRows.keepShare(words, block.firstRow(), share, seed);
    }

    private static RowFilter of(Condition condition, TableColumn column) {
        List<RowFilter> bySegment = column.segments().stream()
                .map(stored -> CodeFilters.of(stored, CodeSet.meeting(condition, stored.dictionary())))
                .toList();
        return (block, words, workspace) -> bySegment.get(block.segment()).narrow(block, words, workspace);
    }

    private static List<RowFilter> ofEach(List<Cover> covers, Columns columns, Function<Cover, Optional<RowSet>> kept) {
        List<RowFilter> filters = new ArrayList<>();
        for (Cover cover : covers) {
            Optional<RowSet> rows = kept.apply(cover);
            filters.add(
                    rows.isPresent()
                            ? within(rows.get())
                            : of(cover.conditions(), cover.combinations(), columns, kept));
        }
        return filters;
    }

    static RowFilter within(RowSet rows) {
        return (block, words, workspace) -> Words.and(words, rows.view(block.index(), workspace.words), words);
    }

    /** Passes the rows that pass any included filter and no excluded one. */
    static RowFilter combining(List<RowFilter> included, List<RowFilter> excluded) {
        return (block, words, workspace) -> {
            long[] passed = Words.create();
            long[] part = Words.create();
            for (RowFilter filter : included) {
                Words.andNot(words, passed, part);
                filter.narrow(block, part, workspace);
                Words.or(passed, part, passed);
            }
            for (RowFilter filter : excluded) {
                Words.copy(passed, part);
                filter.narrow(block, part, workspace);
                Words.andNot(passed, part, passed);
            }
            Words.copy(passed, words);
        };
    }
}

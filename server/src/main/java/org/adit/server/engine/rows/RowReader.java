package org.adit.server.engine.rows;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;
import org.adit.protocol.Value;
import org.adit.protocol.result.Rows;
import org.adit.server.engine.select.RowSet;
import org.adit.server.engine.table.Block;
import org.adit.server.engine.table.TableColumn;
import org.adit.server.kernel.Words;
import org.adit.server.storage.Dictionary;
import org.adit.server.storage.StoredColumn;
import org.jspecify.annotations.Nullable;

/** Reads the values of a cover's rows in order, a block at a time. */
public final class RowReader {
    private RowReader() {}

    /** Each row is its number in the table, from 0, and then its value in each column. */
    public static Iterable<List<@Nullable Object>> read(
            RowSet cover, List<TableColumn> columns, List<Block> blocks, long skipped) {
        List<Supplier<Iterable<List<@Nullable Object>>>> parts = new ArrayList<>();
        long toSkip = skipped;

        for (Block block : blocks) {
            int count = cover.count(block.index());
            if (toSkip < count) {

                long skippedHere = toSkip;
                parts.add(() -> read(cover, columns, block, skippedHere));
            }
            toSkip = Math.max(0, toSkip - count);
        }
        return Rows.flatMap(parts, Supplier::get);
    }

    private static Iterable<List<@Nullable Object>> read(
            RowSet cover, List<TableColumn> columns, Block block, long skipped) {
        long[] words = Words.create();
        cover.read(block.index(), words);
        return () -> BitSet.valueOf(words).stream()
                .skip(skipped)
                .mapToObj(row -> cells(columns, block, row))
                .iterator();
    }

    private static List<@Nullable Object> cells(List<TableColumn> columns, Block block, int row) {
        List<@Nullable Object> cells = new ArrayList<>(columns.size() + 1);
        cells.add(block.firstRow() + row);
        for (TableColumn column : columns) {
            StoredColumn stored = column.segment(block.segment());
            int code = stored.codes().get(block.number() * Words.BLOCK_ROWS + row);
            cells.add(code == Dictionary.MISSING ? null : stored.dictionary().value(code));
        }
        return cells;
    }

    /** For each row of a cover, 1 or 0 for whether each of the others holds it. */
    public static Iterable<List<@Nullable Object>> memberships(RowSet cover, List<RowSet> others, List<Block> blocks) {
        return Rows.flatMap(blocks, block -> {
            long[] words = Words.create();
            cover.read(block.index(), words);
            return () -> BitSet.valueOf(words).stream()
                    .mapToObj(row -> Rows.of(others.stream()
                            .map(other -> Value.of(other.contains(block.index(), (char) row) ? 1 : 0))
                            .toArray()))
                    .iterator();
        });
    }
}

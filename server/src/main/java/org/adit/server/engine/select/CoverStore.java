package org.adit.server.engine.select;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.server.engine.table.Block;
import org.adit.server.engine.table.Columns;
import org.adit.server.engine.table.Workspace;
import org.adit.server.kernel.Words;
import org.adit.server.runtime.Workers;
import org.jspecify.annotations.Nullable;

/**
 * Finds the rows of covers, and caches them. One thread calls.
 *
 * <p>A new cover starts from the smallest cached cover that contains it, called its parent, and tests only the
 * conditions that the parent lacks. In a search that is usually one condition. All new covers of a call are evaluated
 * in one pass over the blocks.
 */
public final class CoverStore {
    /** More covers in one pass would not share more, and planning their differences is quadratic. */
    private static final int MAX_BATCH = 32;

    private static final int RECENT = 96;

    private final Columns columns;
    private final List<Block> blocks;
    private final Workers workers;
    private final String version;
    private final CoverCache kept;
    private final int batchSize;
    private long reused;

    /** A cover's rows, and the kept cover that they were narrowed from. */
    public record Evaluated(Cover cover, RowSet rows, Cover parent) {}

    public CoverStore(
            Columns columns, List<Block> blocks, Workers workers, String version, CoverCache kept, long bytes) {
        this.columns = columns;
        this.blocks = blocks;
        this.workers = workers;
        this.version = version;
        this.kept = kept;
        this.batchSize = Math.clamp(bytes / 3 / RowSet.maxBytes(blocks.size()), 1, MAX_BATCH);
    }

    /** How many covers a caller may hold at a time. */
    public int batchSize() {
        return batchSize;
    }

    public long reused() {
        return reused;
    }

    @Nullable
    public Evaluated find(Cover cover) {
        return kept.get(version, cover);
    }

    public void keep(Evaluated evaluated) {
        kept.put(version, evaluated);
    }

    public RowSet rowsOf(Cover cover) {
        return evaluate(List.of(cover)).getFirst().rows();
    }

    /** Evaluates all the covers that are not kept in one pass over the blocks. */
    public List<Evaluated> evaluate(List<Cover> covers) {
        Map<Cover, Evaluated> results = new HashMap<>();
        List<PendingCover> pending = new ArrayList<>();
        for (Cover cover : new LinkedHashSet<>(covers)) {
            Evaluated known = find(cover);
            if (known != null) {
                results.put(cover, known);
            } else {
                pending.add(new PendingCover(cover, smallestContaining(cover)));
            }
        }
        if (!pending.isEmpty()) {
            workers.share(blocks.size(), tasks -> {
                long[] words = Words.create();
                for (int block = tasks.next(); block >= 0; block = tasks.next()) {
                    for (PendingCover cover : pending) {
                        cover.run(block, words, Workspace.ofThisThread());
                    }
                }
            });
        }
        for (PendingCover cover : pending) {
            Evaluated result = cover.finish();
            reused += result.parent().equals(Cover.ALL) ? 0 : 1;
            results.put(result.cover(), result);
            keep(result);
        }
        return covers.stream().map(cover -> requireNonNull(results.get(cover))).toList();
    }

    /** Looks at the covers with one part fewer, and at the recent ones for any other that contains this one. */
    private @Nullable Evaluated smallestContaining(Cover cover) {
        List<Evaluated> candidates = new ArrayList<>();
        for (Cover part : cover.parts().stream().limit(RECENT).toList()) {
            Evaluated parent = find(cover.without(part));
            if (parent != null) {
                candidates.add(parent);
            }
        }
        candidates.addAll(kept.recent(version, RECENT));
        Evaluated smallest = null;
        for (Evaluated other : candidates) {
            if ((smallest == null || other.rows().count() < smallest.rows().count()) && cover.implies(other.cover())) {
                smallest = other;
            }
        }
        return smallest;
    }

    /** A cover being made from a parent's rows and the tests that the parent lacks. */
    private final class PendingCover {
        private final Cover cover;
        private final Cover parent;
        private final @Nullable RowSet parentRows;
        private final RowFilter filter;
        private final RowSet.Builder rows = new RowSet.Builder(blocks);

        PendingCover(Cover cover, @Nullable Evaluated kept) {
            this.cover = cover;
            this.parent = kept == null ? Cover.ALL : kept.cover();
            this.parentRows = kept == null ? null : kept.rows();
            List<Condition> conditions = new ArrayList<>(cover.conditions());
            conditions.removeAll(parent.conditions());
            List<Cover.Combination> combinations = new ArrayList<>(cover.combinations());
            combinations.removeAll(parent.combinations());
            this.filter = RowFilter.of(
                    conditions,
                    combinations,
                    columns,
                    part -> Optional.ofNullable(find(part)).map(Evaluated::rows));
        }

        void run(int block, long[] words, Workspace workspace) {
            if (parentRows == null) {
                Words.fill(words, blocks.get(block).rows());
            } else {
                parentRows.read(block, words);
            }
            filter.narrow(blocks.get(block), words, workspace);
            rows.put(block, words, workspace);
        }

        Evaluated finish() {
            return new Evaluated(cover, rows.build(), parent);
        }
    }
}

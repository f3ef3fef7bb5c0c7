package org.adit.server.engine.select;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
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
 *
 * <p>A search tests the same few conditions in many covers. So a condition or a combination that comes up a second time
 * is evaluated on all rows and cached as a cover of its own. After that it costs one pass over a bitmap.
 */
public final class CoverStore {
    /** More covers in one pass would not share more, and planning their differences is quadratic. */
    private static final int MAX_BATCH = 32;

    private static final int RECENT = 96;
    private static final int MAX_REMEMBERED_PARTS = 4096;

    private final Columns columns;
    private final List<Block> blocks;
    private final Workers workers;
    private final String version;
    private final CoverCache kept;
    private final int batchSize;
    private final Set<Cover> testedParts = new HashSet<>();
    private long reused;

    /** A cover's rows, and the kept cover that they were narrowed from. */
    public record Evaluated(Cover cover, RowSet rows, Cover parent) {}

    /** How to make a cover: test some conditions on the rows of a parent, which is null for all rows. */
    private record Narrowing(Cover cover, @Nullable Evaluated parent, Cover tested) {
        static Narrowing of(Cover cover, @Nullable Evaluated parent) {
            return new Narrowing(cover, parent, parent == null ? cover : cover.without(parent.cover()));
        }
    }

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
        List<Narrowing> lacking = new ArrayList<>();
        List<Evaluated> recent = null;
        for (Cover cover : new LinkedHashSet<>(covers)) {
            Evaluated known = find(cover);
            if (known != null) {
                results.put(cover, known);
                continue;
            }
            recent = recent != null ? recent : kept.recent(version, RECENT);
            lacking.add(Narrowing.of(cover, smallestContaining(cover, recent)));
        }
        keepRepeatedParts(lacking.stream().map(Narrowing::tested).toList());
        for (Evaluated result : narrow(lacking)) {
            reused += result.parent().equals(Cover.ALL) ? 0 : 1;
            results.put(result.cover(), result);
        }
        return covers.stream().map(cover -> requireNonNull(results.get(cover))).toList();
    }

    /** A filter for each cover, which uses what is cached of it. The covers themselves are not kept. */
    List<RowFilter> filtersOf(List<Cover> covers) {
        keepRepeatedParts(covers);
        List<RowFilter> filters = new ArrayList<>();
        for (Cover cover : covers) {
            Evaluated known = find(cover);
            filters.add(known != null ? RowFilter.within(known.rows()) : filterOf(cover));
        }
        return filters;
    }

    /** Caches the conditions and combinations of these covers that come up for the second time. */
    private void keepRepeatedParts(List<Cover> covers) {
        if (testedParts.size() > MAX_REMEMBERED_PARTS) {
            testedParts.clear();
        }
        Set<Cover> repeated = new LinkedHashSet<>();
        for (Cover cover : covers) {
            for (Cover part : cover.parts()) {
                if (!testedParts.add(part) && repeated.size() < batchSize / 2 && find(part) == null) {
                    repeated.add(part);
                }
            }
        }
        narrow(repeated.stream().map(part -> Narrowing.of(part, null)).toList());
    }

    /** Evaluates and keeps each cover. */
    private List<Evaluated> narrow(List<Narrowing> narrowings) {
        if (narrowings.isEmpty()) {
            return List.of();
        }
        List<PendingCover> pending = narrowings.stream().map(PendingCover::new).toList();
        workers.share(blocks.size(), tasks -> {
            Workspace workspace = Workspace.ofThisThread();
            long[] words = Words.create();
            for (int block = tasks.next(); block >= 0; block = tasks.next()) {
                for (PendingCover cover : pending) {
                    cover.run(block, words, workspace);
                }
            }
        });
        List<Evaluated> results = new ArrayList<>();
        for (PendingCover cover : pending) {
            results.add(cover.finish());
            keep(results.getLast());
        }
        return results;
    }

    private RowFilter filterOf(Cover cover) {
        return RowFilter.of(
                cover.conditions(),
                cover.combinations(),
                columns,
                part -> Optional.ofNullable(find(part)).map(Evaluated::rows));
    }

    /** Looks at the covers with one part fewer, and at the recent ones for any other that contains this one. */
    private @Nullable Evaluated smallestContaining(Cover cover, List<Evaluated> recent) {
        List<Evaluated> candidates = new ArrayList<>();
        List<Cover> parts = cover.parts();
        for (Cover part : parts.subList(0, Math.min(parts.size(), RECENT))) {
            Evaluated parent = find(cover.without(part));
            if (parent != null) {
                candidates.add(parent);
            }
        }
        candidates.addAll(recent);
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

        PendingCover(Narrowing narrowing) {
            Evaluated kept = narrowing.parent();
            this.cover = narrowing.cover();
            this.parent = kept == null ? Cover.ALL : kept.cover();
            this.parentRows = kept == null ? null : kept.rows();
            this.filter = filterOf(narrowing.tested());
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

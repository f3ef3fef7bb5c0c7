package org.adit.server.engine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.adit.server.kernel.DenseKernel;
import org.adit.server.kernel.GatherKernel;
import org.adit.server.kernel.PopcountKernel;
import org.adit.server.kernel.Tally;
import org.adit.server.kernel.Words;
import org.adit.server.storage.StoredColumn;
import org.adit.server.storage.TidBitmap;
import org.jspecify.annotations.Nullable;

/**
 * One thread's share of a histogram scan. It serves all jobs on a block before it moves on, so the block's columns
 * come from memory once.
 */
final class BlockCounter {
    private final List<HistogramJob> jobs;
    private final Weights weights;
    private final Workspace workspace = Workspace.ofThisThread();
    private final long[] members = Words.create();
    private final long[] cover = Words.create();
    private final long[] base = Words.create();
    private final long[] side = Words.create();
    private final long[] coveredMembers = Words.create();
    private final long[] addresses;
    private final long[][] chosenTables;
    private final List<Tables> tables = new ArrayList<>();
    private int segment = -1;
    private long rowsScanned;

    BlockCounter(List<HistogramJob> jobs, Weights weights) {
        this.jobs = jobs;
        this.weights = weights;
        int widest = jobs.stream().mapToInt(job -> job.columns().size()).max().orElse(0);
        this.addresses = new long[widest];
        this.chosenTables = new long[widest][];
    }

    /** The bytes that each thread needs for each column of each job. */
    static long bytesPerColumn() {
        return 2L * GatherKernel.SLOTS * Long.BYTES;
    }

    void count(int index, Block block) {
        if (block.segment() != segment) {
            flush();
            segment = block.segment();
            jobs.forEach(job -> tables.add(new Tables(job)));
        }
        weights.readMembers(index, members);
        for (Tables target : tables) {
            target.job.cover().rows().read(index, cover);
            HistogramJob.Base known = target.job.base();
            if (known == null) {
                countRows(target, block, cover, 1);
            } else {
                known.read(index, base, side);
                Words.andNot(cover, base, side);
                countRows(target, block, side, 1);
                Words.andNot(base, cover, side);
                countRows(target, block, side, -1);
            }
        }
    }

    /** Hands the counts to their jobs, and returns the number of rows counted. */
    long finish() {
        flush();
        return rowsScanned;
    }

    private void flush() {
        tables.forEach(target -> target.job.add(segment, target.tallies, target.sums));
        tables.clear();
    }

    private void countRows(Tables target, Block block, long[] rows, long sign) {
        int count = Words.count(rows);
        if (count == 0) {
            return;
        }
        rowsScanned += count;
        Words.and(rows, members, coveredMembers);
        long total = Tally.of(count, Words.count(coveredMembers));
        int scanned = 0;
        for (int i = 0; i < target.columns.length; i++) {
            if (KernelChoice.prefersPopcount(target.columns[i], block, count)) {
                popcount(target.columns[i].tidBitmaps(), block, rows, total, sign, target.tallies[i]);
            } else {
                choose(scanned++, target.columns[i], block, target.tallies[i]);
            }
        }
        long[][] sums = target.sums;
        if (scanned > 0 || sums != null) {
            Words.toRows(rows, workspace.rows);
        }
        if (scanned > 0) {
            Tally.weigh(workspace.rows, count, members, sign, workspace.weights);
            scanChosen(scanned, block, count);
        }
        if (sums != null) {
            for (int i = 0; i < target.columns.length; i++) {
                choose(i, target.columns[i], block, sums[i]);
            }
            weights.weighNumbers(block, workspace.rows, count, workspace.codes, sign, workspace.weights);
            scanChosen(target.columns.length, block, count);
        }
    }

    private void popcount(List<TidBitmap> values, Block block, long[] rows, long total, long sign, long[] table) {
        int skipped = KernelChoice.dearestValue(values, block);
        long rest = total;
        for (int code = 0; code < values.size(); code++) {
            if (code != skipped && values.get(code).rows(block.number()) > 0) {
                values.get(code).read(block.number(), workspace.words, workspace.rows);
                long tally = PopcountKernel.tally(workspace.words, rows, coveredMembers);
                table[code] += sign * tally;
                rest -= tally;
            }
        }
        table[skipped] += sign * rest;
    }

    private void choose(int position, StoredColumn column, Block block, long[] table) {
        addresses[position] = block.addressIn(column.bins());
        chosenTables[position] = table;
    }

    private void scanChosen(int width, Block block, int count) {
        if (KernelChoice.prefersDenseScan(block, count)) {
            DenseKernel.spread(workspace.rows, workspace.weights, count, block.rows(), workspace.otherWeights);
            DenseKernel.add(addresses, chosenTables, width, workspace.otherWeights, block.rows());
        } else {
            GatherKernel.add(addresses, chosenTables, width, workspace.rows, workspace.weights, count);
        }
    }

    /** This thread's counts for one job in the current segment, by the segment's own bins. */
    private final class Tables {
        final HistogramJob job;
        final StoredColumn[] columns;
        final long[][] tallies;
        final long @Nullable [][] sums;

        Tables(HistogramJob job) {
            this.job = job;
            this.columns = new StoredColumn[job.columns().size()];
            Arrays.setAll(columns, i -> job.columns().get(i).segment(segment));
            this.tallies = createTables();
            this.sums = weights.sumsNumbers() ? createTables() : null;
        }

        private long[][] createTables() {
            long[][] created = new long[columns.length][];
            Arrays.setAll(created, i -> new long[columns[i].layout().size()]);
            return created;
        }
    }
}

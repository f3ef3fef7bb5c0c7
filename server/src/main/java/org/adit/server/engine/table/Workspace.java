package org.adit.server.engine.table;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import org.adit.server.kernel.CodeKernel;
import org.adit.server.kernel.ListedRows;
import org.adit.server.kernel.SelectKernel;
import org.adit.server.kernel.Signatures;
import org.adit.server.kernel.Words;
import org.adit.server.storage.Codes;
import org.adit.server.storage.StoredColumn;
import org.adit.server.storage.TidBitmap;
import org.jspecify.annotations.Nullable;

/** The arrays that one thread reuses from block to block. */
public final class Workspace {
    private static final int MAX_SPARE = 16;
    private static final Queue<Workspace> SPARE = new ArrayBlockingQueue<>(MAX_SPARE);
    private static final ThreadLocal<@Nullable Workspace> OF_THREAD = new ThreadLocal<>();

    final SelectKernel selectKernel = new SelectKernel();
    public final char[] rows = Words.createRows();
    public final int[] codes = new int[Words.BLOCK_ROWS];
    public final int[] labels = new int[Words.BLOCK_ROWS];
    public final int[] bins = new int[Words.BLOCK_ROWS];
    /** Only for reading the amounts of a lane, so that this disturbs no other step. */
    public final int[] laneCodes = new int[Words.BLOCK_ROWS];

    private final List<long[]> amounts = new ArrayList<>();
    private final List<MemorySegment> packs = new ArrayList<>();

    public final byte[] signatures = new byte[Words.BLOCK_ROWS];
    public final ListedRows listed = new ListedRows();
    public final long[][] sets = new long[Signatures.MAX_SETS][Words.LENGTH];
    public final long[][] masks = new long[2 * Signatures.MAX_SETS][Words.LENGTH];
    public final long[] covered = Words.create();
    /** Scratch space, which any call may overwrite. */
    public final long[] words = Words.create();

    private Workspace() {}

    public static Workspace ofThisThread() {
        Workspace mine = OF_THREAD.get();
        if (mine == null) {
            mine = Objects.requireNonNullElseGet(SPARE.poll(), Workspace::new);
            OF_THREAD.set(mine);
        }
        return mine;
    }

    public static void release() {
        Workspace mine = OF_THREAD.get();
        if (mine != null) {
            OF_THREAD.remove();
            SPARE.offer(mine);
        }
    }

    /**
     * An array with room for one amount for each row of a block. Those after the first are seldom needed, so all are
     * made on demand.
     */
    public long[] amounts(int index) {
        while (amounts.size() <= index) {
            amounts.add(new long[Words.BLOCK_ROWS]);
        }
        return amounts.get(index);
    }

    /** The address of a byte for each row of a block. It stays valid as long as this workspace is in use. */
    public long packAddress(int index) {
        while (packs.size() <= index) {
            packs.add(Arena.ofAuto().allocate(Words.BLOCK_ROWS, Long.SIZE));
        }
        return packs.get(index).address();
    }

    /** Lists the set rows in {@link #rows} and their codes in {@link #codes}, and returns their number. */
    public int fetchCodes(long[] selected, Block block, Codes column) {
        int count = Words.toRows(selected, rows);
        CodeKernel.fetch(block.addressIn(column), column.width(), rows, count, codes);
        return count;
    }

    /** Sets exactly the rows whose bin is from {@code low} to {@code high}. */
    public void selectBins(StoredColumn column, Block block, int low, int high, long[] result) {
        if (low == high && column.hasTidBitmaps()) {
            read(column.tidBitmaps().get(low), block, result);
        } else {
            selectKernel.selectRange(block.addressIn(column.bins()), block.rows(), low, high, result);
        }
    }

    /** Sets exactly the rows that a tid bitmap has in a block. It may overwrite {@link #rows}. */
    public void read(TidBitmap bitmap, Block block, long[] result) {
        if (bitmap.isList(block.number())) {
            Words.fromRows(rows, bitmap.readList(block.number(), rows), result);
        } else {
            bitmap.readWords(block.number(), result);
        }
    }
}

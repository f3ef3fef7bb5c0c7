package org.adit.spark;

import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.CRC32C;
import org.adit.server.storage.StoredColumn;
import org.adit.server.storage.Table;

/** Tells whether a partition that Spark has computed again holds the same rows, and in the same order. */
record Fingerprint(long rows, long content, long order) {
    static final Fingerprint EMPTY = new Fingerprint(0, 0, 0);
    private static final int BATCH_ROWS = 4096;
    private static final long SLICE_BYTES = 1 << 30;

    static Fingerprint of(Table table) {
        List<StoredColumn> columns = IntStream.range(0, table.info().columns().size())
                .mapToObj(table.segments().getFirst()::column)
                .toList();
        CRC32C values = new CRC32C();
        for (StoredColumn column : columns) {
            MemorySegment dictionary = column.dictionary().data();
            for (long at = 0; at < dictionary.byteSize(); at += SLICE_BYTES) {
                values.update(dictionary
                        .asSlice(at, Math.min(SLICE_BYTES, dictionary.byteSize() - at))
                        .asByteBuffer());
            }
        }
        long content = values.getValue();
        long order = 0;
        int[] codes = new int[BATCH_ROWS];
        for (int first = 0, rows = (int) table.info().rows(); first < rows; first += BATCH_ROWS) {
            long[] hashes = new long[Math.min(BATCH_ROWS, rows - first)];
            for (StoredColumn column : columns) {
                column.codes().read(first, codes, hashes.length);
                for (int row = 0; row < hashes.length; row++) {
                    hashes[row] = Long.rotateLeft((hashes[row] + codes[row] + 1) * 0x9e3779b97f4a7c15L, 29);
                }
            }
            for (long hash : hashes) {
                content += hash;
                order = 31 * order + hash;
            }
        }
        return new Fingerprint(table.info().rows(), content, order);
    }
}

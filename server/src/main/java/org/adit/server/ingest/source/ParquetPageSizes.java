package org.adit.server.ingest.source;

import dev.hardwood.internal.metadata.PageHeader;
import dev.hardwood.internal.thrift.PageHeaderReader;
import dev.hardwood.internal.thrift.ThriftCompactReader;
import dev.hardwood.metadata.ColumnChunk;
import dev.hardwood.metadata.Encoding;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * How the bytes of one column in one row group are spread over its rows, from the headers of its pages. The rows of a
 * page are taken to be of one size, and the rows that refer to the dictionary share its bytes. That is off by no more
 * than the page and the dictionary, which a reader holds anyway.
 */
final class ParquetPageSizes {
    /** The pages that have rows and that later calls may need. */
    private final Deque<Page> pages = new ArrayDeque<>();

    private final double dictionaryBytesPerRow;

    private record Page(long firstRow, int rows, int bytes, boolean refersToDictionary) {
        long endRow() {
            return firstRow + rows;
        }
    }

    ParquetPageSizes(MemorySegment file, ColumnChunk chunk) throws IOException {
        long rows = 0;
        long dictionaryBytes = 0;
        MemorySegment unread = ParquetPages.of(file, chunk);
        while (unread.byteSize() > 0 && rows < chunk.metaData().numValues()) {
            ThriftCompactReader thrift = new ThriftCompactReader(ParquetPages.asBuffer(unread), 0);
            PageHeader header = PageHeaderReader.read(thrift);
            unread = unread.asSlice(thrift.getBytesRead()).asSlice(header.compressedPageSize());
            int bytes = Math.max(1, header.uncompressedPageSize());
            switch (header.type()) {
                case DICTIONARY_PAGE -> dictionaryBytes = bytes;
                case DATA_PAGE ->
                    rows = add(
                            rows,
                            header.dataPageHeader().numValues(),
                            bytes,
                            header.dataPageHeader().encoding());
                case DATA_PAGE_V2 ->
                    rows = add(
                            rows,
                            header.dataPageHeaderV2().numValues(),
                            bytes,
                            header.dataPageHeaderV2().encoding());
                case INDEX_PAGE -> {}
            }
        }
        long referring = pages.stream()
                .filter(Page::refersToDictionary)
                .mapToLong(Page::rows)
                .sum();
        dictionaryBytesPerRow = (double) dictionaryBytes / Math.max(1, referring);
    }

    /** Returns the row after the page. */
    private long add(long firstRow, int rows, int bytes, Encoding encoding) {
        if (rows <= 0) {
            return firstRow;
        }
        pages.add(new Page(firstRow, rows, bytes, ParquetPages.refersToDictionary(encoding)));
        return firstRow + rows;
    }

    /** The row before which the rows from {@code first} on have taken so many bytes. Calls come with ascending rows. */
    long endWithin(long first, long bytes) {
        while (!pages.isEmpty() && pages.getFirst().endRow() <= first) {
            pages.removeFirst();
        }
        double left = (double) bytes;
        for (Page page : pages) {
            long from = Math.max(first, page.firstRow());
            double perRow =
                    (double) page.bytes() / page.rows() + (page.refersToDictionary() ? dictionaryBytesPerRow : 0);
            double needed = perRow * (page.endRow() - from);
            if (needed > left) {
                return from + (long) (left / perRow);
            }
            left -= needed;
        }
        return Long.MAX_VALUE;
    }
}

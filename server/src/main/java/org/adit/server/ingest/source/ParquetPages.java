package org.adit.server.ingest.source;

import dev.hardwood.internal.compression.DecompressorFactory;
import dev.hardwood.internal.metadata.DataPageHeader;
import dev.hardwood.internal.metadata.DataPageHeaderV2;
import dev.hardwood.internal.metadata.PageHeader;
import dev.hardwood.internal.reader.PageDecoder;
import dev.hardwood.internal.thrift.PageHeaderReader;
import dev.hardwood.internal.thrift.ThriftCompactReader;
import dev.hardwood.metadata.ColumnChunk;
import dev.hardwood.metadata.ColumnMetaData;
import dev.hardwood.metadata.Encoding;
import dev.hardwood.metadata.PhysicalType;
import dev.hardwood.schema.ColumnSchema;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * Steps through the pages of one column in one row group of a Parquet file. The column holds no lists.
 *
 * <p>The library parses the headers and decompresses. Its own readers would look up each row in the dictionary, only for
 * the spill to number the values again. So the two usual encodings, plain and dictionary, are read here, and the library
 * decodes the others. It has one buffer for each thread, so a thread reads one column at a time.
 */
final class ParquetPages {
    private static final DecompressorFactory CODECS = new DecompressorFactory(null);

    private final ColumnSchema column;
    private final ColumnMetaData metadata;
    private final ParquetValues dictionary;
    private MemorySegment unread;

    private int rowsLeft;
    private byte[] bytes = new byte[0];
    private int position;
    private int end;

    /** None if the column cannot have missing values. */
    private @Nullable ParquetRuns levels;

    /** None unless the page refers to the dictionary. */
    private @Nullable ParquetRuns positions;

    /** None unless the page has been decoded as a whole. */
    private @Nullable ParquetValues decoded;

    /** Puts the column's dictionary into {@code dictionary} when it comes to it. */
    ParquetPages(MemorySegment file, ColumnSchema column, ColumnChunk chunk, ParquetValues dictionary) {
        this.column = column;
        this.metadata = chunk.metaData();
        this.dictionary = dictionary;
        this.unread = of(file, chunk);
        dictionary.clear(column);
    }

    /** The bytes of all pages of a column in a row group. */
    static MemorySegment of(MemorySegment file, ColumnChunk chunk) {
        return file.asSlice(chunk.chunkStartOffset(), chunk.metaData().totalCompressedSize());
    }

    /** As many of the bytes as a buffer can hold. */
    static ByteBuffer asBuffer(MemorySegment pages) {
        return pages.asSlice(0, Math.min(pages.byteSize(), Integer.MAX_VALUE - Long.SIZE))
                .asByteBuffer();
    }

    static boolean refersToDictionary(Encoding encoding) {
        return encoding == Encoding.RLE_DICTIONARY || encoding == Encoding.PLAIN_DICTIONARY;
    }

    /** Takes up to this many rows, all of one page, and returns their number. Their levels and values are read next. */
    int takeRows(int most) throws IOException {
        while (rowsLeft == 0) {
            readPage();
        }
        int rows = Math.min(most, rowsLeft);
        rowsLeft -= rows;
        return rows;
    }

    boolean isAtEndOfPage() {
        return rowsLeft == 0;
    }

    /** Returns true if it is plain that all rows have a value. Otherwise it gives each row 1 if it has one, else 0. */
    boolean readPresence(int[] isPresent, int from, int rows) {
        int defined = column.maxDefinitionLevel();
        if (levels == null || levels.skipRepeats(defined, rows)) {
            return true;
        }
        levels.read(isPresent, from, rows);
        for (int row = from; row < from + rows; row++) {
            isPresent[row] = isPresent[row] == defined ? 1 : 0;
        }
        return false;
    }

    /** Reads where the values lie in the dictionary, or returns false if the page holds the values themselves. */
    boolean readPositions(int[] target, int from, int count) {
        if (positions != null) {
            positions.read(target, from, count);
        }
        return positions != null;
    }

    void readValues(ParquetValues target, int count) {
        if (decoded == null) {
            position = target.addPlain(bytes, position, end, count);
        } else {
            target.addFrom(decoded, position, count);
            position += count;
        }
    }

    private void readPage() throws IOException {
        if (unread.byteSize() == 0) {
            throw new IOException(column.name() + " has fewer values than rows");
        }
        ByteBuffer page = asBuffer(unread);
        ThriftCompactReader thrift = new ThriftCompactReader(page, 0);
        PageHeader header = PageHeaderReader.read(thrift);
        if (header.compressedPageSize() > page.capacity() - thrift.getBytesRead()) {
            throw new IOException("a page runs past the end of its column");
        }
        ByteBuffer body = page.slice(thrift.getBytesRead(), header.compressedPageSize());
        unread = unread.asSlice((long) thrift.getBytesRead() + body.capacity());
        if (header.crc() != null) {
            CRC32 checksum = new CRC32();
            checksum.update(body.duplicate());
            if ((int) checksum.getValue() != header.crc()) {
                throw new IOException("a page of " + column.name() + " has the wrong checksum");
            }
        }
        switch (header.type()) {
            case DICTIONARY_PAGE -> {
                if (dictionary.size() > 0) {
                    throw new IOException(column.name() + " has two dictionaries");
                }
                decompress(body, header.uncompressedPageSize());
                dictionary.addPlain(bytes, 0, end, header.dictionaryPageHeader().numValues());
            }
            case DATA_PAGE ->
                startValues(page, readLevels(header.dataPageHeader(), body, header.uncompressedPageSize()));
            case DATA_PAGE_V2 ->
                startValues(page, readLevels(header.dataPageHeaderV2(), body, header.uncompressedPageSize()));
            case INDEX_PAGE -> {}
        }
    }

    /** Returns the encoding of the values. In the first version of a page, the levels are compressed with them. */
    private Encoding readLevels(DataPageHeader header, ByteBuffer body, int size) throws IOException {
        rowsLeft = header.numValues();
        decompress(body, size);
        if (column.maxDefinitionLevel() > 0) {
            int length = ParquetValues.intAt(bytes, 0);
            if (length < 0 || length > end - Integer.BYTES) {
                throw ParquetValues.cutShort();
            }
            position = Integer.BYTES + length;
            levels = levelsIn(bytes, Integer.BYTES, position);
        }
        return header.encoding();
    }

    private Encoding readLevels(DataPageHeaderV2 header, ByteBuffer body, int size) throws IOException {
        rowsLeft = header.numValues();
        int start = header.repetitionLevelsByteLength() + header.definitionLevelsByteLength();
        ByteBuffer values = body.slice(start, body.capacity() - start);
        byte[] levelBytes = new byte[header.definitionLevelsByteLength()];
        body.get(header.repetitionLevelsByteLength(), levelBytes);
        levels = column.maxDefinitionLevel() > 0 && levelBytes.length > 0
                ? levelsIn(levelBytes, 0, levelBytes.length)
                : null;
        if (header.isCompressed() && values.hasRemaining()) {
            decompress(values, size - start);
        } else {
            bytes = new byte[values.remaining()];
            values.get(bytes);
            position = 0;
            end = bytes.length;
        }
        return header.encoding();
    }

    private ParquetRuns levelsIn(byte[] source, int from, int to) {
        return new ParquetRuns(
                source, from, to, Integer.SIZE - Integer.numberOfLeadingZeros(column.maxDefinitionLevel()));
    }

    private void decompress(ByteBuffer body, int size) throws IOException {
        bytes = CODECS.getDecompressor(metadata.codec()).decompress(body, size);
        position = 0;
        end = Math.min(size, bytes.length);
    }

    private void startValues(ByteBuffer page, Encoding encoding) throws IOException {
        if (rowsLeft < 0) {
            throw ParquetValues.cutShort();
        }
        positions = null;
        decoded = null;
        if (refersToDictionary(encoding)) {
            // A page whose values are all missing may lack even their width.
            int bits = position < end ? bytes[position++] & 0xff : 0;
            positions = new ParquetRuns(bytes, position, end, bits);
        } else if (encoding != Encoding.PLAIN || column.type() == PhysicalType.BOOLEAN) {
            decoded = new ParquetValues();
            decoded.clear(column);
            if (encoding == Encoding.PLAIN) {
                decoded.addBits(bytes, position, (int) Math.min(rowsLeft, (long) (end - position) * Byte.SIZE));
            } else {
                decoded.addAll(new PageDecoder(metadata, column, CODECS).decodePage(page, null));
            }
            position = 0;
        }
    }
}

package org.adit.server.ingest.spill;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_INT_UNALIGNED;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.adit.server.ingest.cell.ByteScanner;
import org.adit.server.storage.Scratch;

/** Copies a column's chunks into scratch memory in a more general form, when the whole column turns out to need that. */
public final class ChunkCopies {
    private ChunkCopies() {}

    /** Gives packed chunks a list of their distinct values. */
    public static List<ColumnChunk> unpacked(List<ColumnChunk> chunks, Scratch scratch) {
        if (chunks.stream().noneMatch(ColumnChunk::isPacked)) {
            return chunks;
        }
        MemorySegment copy = scratch.allocate(
                chunks.stream().mapToLong(ChunkCopies::maxBytesUnpacked).sum());
        ColumnChunkWriter writer = new ColumnChunkWriter();
        List<ColumnChunk> copies = new ArrayList<>();
        long position = 0;
        for (ColumnChunk chunk : chunks) {
            MemorySegment content = chunk.isPacked()
                    ? MemorySegment.ofBuffer(unpack(chunk, writer))
                    : chunk.spill().asSlice(chunk.offset(), chunk.bytes());
            MemorySegment.copy(content, 0, copy, position, content.byteSize());
            copies.add(new ColumnChunk(copy, position, chunk.rows()));
            position += content.byteSize();
        }
        return copies;
    }

    private static long maxBytesUnpacked(ColumnChunk chunk) {
        return chunk.bytes() + (chunk.isPacked() ? Long.BYTES * Math.min(chunk.entries(), chunk.rows() + 1L) : 0);
    }

    private static ByteBuffer unpack(ColumnChunk chunk, ColumnChunkWriter writer) {
        int[] entries = chunk.entryOfRow();
        long[] values = new long[entries.length];
        long[] present = new long[Math.ceilDiv(entries.length, Long.SIZE)];
        long lowest = chunk.lowest();
        for (int row = 0; row < entries.length; row++) {
            values[row] = lowest + entries[row] - 1;
            present[row >>> 6] |= entries[row] == 0 ? 0 : 1L << row;
        }
        return writer.writeUnpacked(new ColumnValues.Typed(chunk.form(), values, present), entries.length);
    }

    /** Spells all values as text. */
    public static List<ColumnChunk> asText(List<ColumnChunk> given, Scratch scratch) {
        List<ColumnChunk> chunks = unpacked(given, scratch);
        MemorySegment copy = scratch.allocate(ByteScanner.PADDING
                + chunks.stream().mapToLong(ChunkCopies::maxBytesAsText).sum());
        List<ColumnChunk> copies = new ArrayList<>();
        long position = 0;
        for (ColumnChunk chunk : chunks) {
            ColumnChunk spelled = new ColumnChunk(copy, position, chunk.rows());
            if (chunk.isTyped()) {
                spell(chunk, copy, position);
                MemorySegment.copy(chunk.spill(), chunk.rowsOffset(), copy, spelled.rowsOffset(), chunk.rowBytes());
            } else {
                MemorySegment.copy(chunk.spill(), chunk.offset(), copy, position, chunk.bytes());
            }
            copies.add(spelled);
            position += spelled.bytes();
        }
        return copies;
    }

    private static void spell(ColumnChunk chunk, MemorySegment copy, long position) {
        long[] values = chunk.values();
        ValueForm form = chunk.form();
        // The number of entries, and then their ends.
        int[] head = new int[values.length + 1];
        head[0] = values.length;
        ByteBuffer text = ByteBuffer.allocate(ValueForm.MAX_SPELLED_BYTES * values.length);
        for (int entry = 1; entry < values.length; entry++) {
            head[entry + 1] =
                    text.put(form.spell(values[entry]).getBytes(UTF_8)).position();
        }
        MemorySegment.copy(head, 0, copy, JAVA_INT_UNALIGNED, position, head.length);
        MemorySegment.copy(
                text.array(), 0, copy, JAVA_BYTE, position + (long) Integer.BYTES * head.length, text.position());
    }

    private static long maxBytesAsText(ColumnChunk chunk) {
        return chunk.bytes() + (chunk.isTyped() ? (long) ValueForm.MAX_SPELLED_BYTES * chunk.entries() : 0);
    }
}

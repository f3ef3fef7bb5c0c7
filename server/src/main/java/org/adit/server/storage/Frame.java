package org.adit.server.storage;

import static java.lang.foreign.ValueLayout.JAVA_CHAR_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_INT_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;

import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.CRC32C;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;

/**
 * The envelope of everything stored. A file is one or more frames and nothing else. All numbers are little-endian.
 *
 * <pre>
 *  0  4 bytes  "ADIT"
 *  4  2 bytes  format version
 *  6  2 bytes  kind of content
 *  8  8 bytes  length of the payload
 * 16           the payload, then zeros up to a multiple of 8
 *     8 bytes  CRC-32C of all the bytes before it, zero-extended
 * </pre>
 *
 * <p>Every format version keeps this envelope, so that a newer file can be told from a damaged one.
 */
final class Frame {
    static final int FORMAT_VERSION = 2;
    private static final int OLDEST_FORMAT = 1;

    private static final int MAGIC = 0x54494441;
    private static final int HEADER_BYTES = 16;
    private static final int FOOTER_BYTES = 8;
    private static final int CHUNK_BYTES = 1 << 18;

    /** What a frame holds. The numbers are stored. */
    enum Kind {
        MANIFEST(1),
        COLUMN_INDEX(2),
        DICTIONARY(3),
        CODES(4),
        BINS(5),
        TID_BITMAP(6),
        SPILL(7),
        ATTACHMENT(8);

        private final short id;

        Kind(int id) {
            this.id = (short) id;
        }
    }

    /** Where a frame lies. The checksum is repeated here so that a sound frame in the wrong place is noticed. */
    record Reference(long offset, long payloadBytes, int checksum) {
        static Reference read(Payload.Input input) {
            return new Reference(input.readLong(), input.readLong(), input.readInt());
        }

        void write(Payload.Output output) {
            output.writeLong(offset).writeLong(payloadBytes).writeInt(checksum);
        }
    }

    private Frame() {}

    static long sizeFor(long payloadBytes) {
        return HEADER_BYTES + ((payloadBytes + 7) & ~7L) + FOOTER_BYTES;
    }

    static Reference write(Disk.Handle file, long offset, Kind kind, MemorySegment payload) {
        return write(file, offset, kind, payload.byteSize(), ByteSource.of(payload));
    }

    static Reference write(Disk.Handle file, long offset, Kind kind, long payloadBytes, ByteSource payload) {
        ByteBuffer buffer = ByteBuffer.allocate(
                        (int) Math.min(sizeFor(payloadBytes), CHUNK_BYTES + HEADER_BYTES + FOOTER_BYTES))
                .order(ByteOrder.LITTLE_ENDIAN);
        buffer.putInt(MAGIC).putShort((short) FORMAT_VERSION).putShort(kind.id).putLong(payloadBytes);
        CRC32C checksum = new CRC32C();
        long position = offset;
        long copied = 0;
        do {
            int length = (int) Math.min(CHUNK_BYTES, payloadBytes - copied);
            payload.read(copied, buffer.array(), buffer.position(), length);
            buffer.position(buffer.position() + length).put(new byte[-length & 7]);
            copied += length;
            checksum.update(buffer.array(), 0, buffer.position());
            if (copied == payloadBytes) {
                buffer.putLong(checksum.getValue());
            }
            int written = buffer.position();
            file.write(position, buffer.flip());
            position += written;
            buffer.clear();
        } while (copied < payloadBytes);
        return new Reference(offset, payloadBytes, (int) checksum.getValue());
    }

    /** The payload of a frame that this process has just written, and so need not check. */
    static MemorySegment payloadOf(MemorySegment file, Reference reference) {
        return file.asSlice(reference.offset() + HEADER_BYTES, reference.payloadBytes());
    }

    /** The payload of a file that is a single frame. */
    static MemorySegment readWhole(MemorySegment file, String name, Kind kind) {
        if (file.byteSize() < sizeFor(0)) {
            throw damaged(name, "it is cut short");
        }
        long payloadBytes = file.get(JAVA_LONG_UNALIGNED, 8);
        if (payloadBytes < 0 || payloadBytes > file.byteSize() || sizeFor(payloadBytes) != file.byteSize()) {
            throw damaged(name, "its length is wrong");
        }
        int checksum = file.get(JAVA_INT_UNALIGNED, file.byteSize() - FOOTER_BYTES);
        return read(file, name, kind, new Reference(0, payloadBytes, checksum));
    }

    /** The payload of a frame, after checking all its bytes. */
    static MemorySegment read(MemorySegment file, String name, Kind kind, Reference reference) {
        long offset = reference.offset();
        long payloadBytes = reference.payloadBytes();
        if ((offset | payloadBytes) < 0
                || payloadBytes > file.byteSize()
                || offset > file.byteSize() - sizeFor(payloadBytes)) {
            throw damaged(name, "it is cut short");
        }
        MemorySegment frame = file.asSlice(offset, sizeFor(payloadBytes));
        if (frame.get(JAVA_INT_UNALIGNED, 0) != MAGIC) {
            throw damaged(name, "it is not an Adit file at byte " + offset);
        }
        long checked = frame.byteSize() - FOOTER_BYTES;
        long checksum = checksum(frame.asSlice(0, checked));
        if (checksum != frame.get(JAVA_LONG_UNALIGNED, checked) || (int) checksum != reference.checksum()) {
            throw damaged(name, "the checksum of the part at byte " + offset + " is wrong");
        }
        checkVersion(name, frame.get(JAVA_CHAR_UNALIGNED, 4));
        if (frame.get(JAVA_CHAR_UNALIGNED, 6) != kind.id || frame.get(JAVA_LONG_UNALIGNED, 8) != payloadBytes) {
            throw damaged(name, "the part at byte " + offset + " is not the expected one");
        }
        return frame.asSlice(HEADER_BYTES, payloadBytes);
    }

    /** The format of a file's first frame, which has been read. */
    static int formatOf(MemorySegment file) {
        return file.get(JAVA_CHAR_UNALIGNED, 4);
    }

    private static void checkVersion(String name, int version) {
        if (version < OLDEST_FORMAT || version > FORMAT_VERSION) {
            boolean newer = version > FORMAT_VERSION;
            throw new AditException(
                    newer ? ErrorCode.FORMAT_TOO_NEW : ErrorCode.FORMAT_TOO_OLD,
                    name + " is in storage format " + version + ", and this Adit reads formats " + OLDEST_FORMAT
                            + " to " + FORMAT_VERSION + (newer ? "; use a newer Adit" : "; load the table again"));
        }
    }

    private static long checksum(MemorySegment bytes) {
        CRC32C checksum = new CRC32C();
        for (long from = 0; from < bytes.byteSize(); from += CHUNK_BYTES) {
            checksum.update(bytes.asSlice(from, Math.min(CHUNK_BYTES, bytes.byteSize() - from))
                    .asByteBuffer());
        }
        return checksum.getValue();
    }

    static AditException damaged(String name, String problem) {
        return new AditException(
                ErrorCode.CORRUPT,
                name + " is damaged: " + problem + "; restore it from a backup or load the table again");
    }
}

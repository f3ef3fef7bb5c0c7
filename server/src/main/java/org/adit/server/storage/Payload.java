package org.adit.server.storage;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** The fields of a small frame: little-endian integers, and strings as a 4-byte length and UTF-8. */
final class Payload {
    private Payload() {}

    static final class Output {
        private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();

        Output writeInt(int value) {
            for (int shift = 0; shift < Integer.SIZE; shift += Byte.SIZE) {
                bytes.write(value >>> shift);
            }
            return this;
        }

        Output writeLong(long value) {
            return writeInt((int) value).writeInt((int) (value >>> 32));
        }

        Output writeString(String value) {
            byte[] encoded = value.getBytes(UTF_8);
            writeInt(encoded.length);
            bytes.writeBytes(encoded);
            return this;
        }

        MemorySegment toSegment() {
            return MemorySegment.ofArray(bytes.toByteArray());
        }
    }

    static final class Input {
        private final ByteBuffer bytes;
        private final String file;

        Input(MemorySegment payload, String file) {
            this.bytes = ByteBuffer.wrap(payload.toArray(JAVA_BYTE)).order(ByteOrder.LITTLE_ENDIAN);
            this.file = file;
        }

        int readInt() {
            require(bytes.remaining() >= Integer.BYTES);
            return bytes.getInt();
        }

        boolean hasMore() {
            return bytes.hasRemaining();
        }

        long readLong() {
            require(bytes.remaining() >= Long.BYTES);
            return bytes.getLong();
        }

        /** The length of a list whose entries follow, and so cannot exceed the bytes that are left. */
        int readLength() {
            int length = readInt();
            require(length >= 0 && length <= bytes.remaining());
            return length;
        }

        String readString() {
            byte[] encoded = new byte[readLength()];
            bytes.get(encoded);
            return new String(encoded, UTF_8);
        }

        /** One of the constants, stored as its name. */
        <E extends Enum<E>> E readConstant(Class<E> type) {
            try {
                return Enum.valueOf(type, readString());
            } catch (IllegalArgumentException unknown) {
                throw Frame.damaged(file, "it names an unknown type");
            }
        }

        void require(boolean consistent) {
            if (!consistent) {
                throw Frame.damaged(file, "its fields contradict each other");
            }
        }
    }
}

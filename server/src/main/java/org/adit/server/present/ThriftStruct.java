package org.adit.server.present;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.List;

/** A struct in Thrift's compact protocol, in which Parquet's metadata is written. Fields are added by ascending id, at most 15 apart. */
final class ThriftStruct {
    private static final int TRUE = 1;
    private static final int FALSE = 2;
    private static final int I32 = 5;
    private static final int I64 = 6;
    private static final int BINARY = 8;
    private static final int LIST = 9;
    private static final int STRUCT = 12;
    private static final int LONG_LIST = 15;

    private final LittleEndianBytes bytes = new LittleEndianBytes();
    private int lastId;

    /** The value is a Boolean, an Integer, a Long, a String, a struct, or a list of one of the last four. */
    ThriftStruct with(int id, Object value) {
        bytes.write(((id - lastId) << 4) | typeOf(value));
        lastId = id;
        add(value);
        return this;
    }

    private static int typeOf(Object value) {
        return switch (value) {
            case Boolean truth -> truth ? TRUE : FALSE;
            case Integer number -> I32;
            case Long number -> I64;
            case String text -> BINARY;
            case List<?> list -> LIST;
            default -> STRUCT;
        };
    }

    private void add(Object value) {
        switch (value) {
            case Number number -> bytes.addVarint((number.longValue() << 1) ^ (number.longValue() >> 63));
            case String text -> {
                bytes.addVarint(text.getBytes(UTF_8).length);
                bytes.writeBytes(text.getBytes(UTF_8));
            }
            case List<?> list -> {
                bytes.write(
                        (Math.min(list.size(), LONG_LIST) << 4) | (list.isEmpty() ? STRUCT : typeOf(list.getFirst())));
                if (list.size() >= LONG_LIST) {
                    bytes.addVarint(list.size());
                }
                list.forEach(this::add);
            }
            case ThriftStruct struct -> bytes.writeBytes(struct.toBytes());
            default -> {
                // A boolean is part of its field's type.
            }
        }
    }

    /** With the zero that ends a struct. */
    byte[] toBytes() {
        return Arrays.copyOf(bytes.toByteArray(), bytes.size() + 1);
    }
}

package org.adit.server.storage;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.foreign.MemorySegment;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.adit.protocol.ColumnType;
import org.adit.protocol.Value;
import org.adit.protocol.wire.TimeText;

/**
 * The distinct values of one column of a segment, ascending. Code 0 is a missing value and codes 1 to {@code size}
 * are the values, so codes compare as their values do.
 *
 * <p>Numbers, dates, times and booleans take 8 bytes each. Text is {@code size + 1} offsets of 8 bytes, from the start of the data, and then
 * the UTF-8 bytes that they delimit.
 */
public record Dictionary(Encoding encoding, int size, MemorySegment data) {
    public static final int MISSING = 0;

    /** How the values are stored. The names are stored too. Where integers and doubles meet, the later one wins. */
    public enum Encoding {
        INT64(ColumnType.NUMBER),
        FLOAT64(ColumnType.NUMBER),
        UTF8(ColumnType.TEXT),
        DAYS(ColumnType.DATE),
        MICROSECONDS(ColumnType.TIMESTAMP),
        BOOLEAN(ColumnType.BOOLEAN),
        MICROSECONDS_OF_DAY(ColumnType.TIME);

        private final ColumnType type;

        Encoding(ColumnType type) {
            this.type = type;
        }

        public ColumnType type() {
            return type;
        }

        /** The first encoding of a type. */
        public static Encoding of(ColumnType type) {
            return Stream.of(values())
                    .filter(encoding -> encoding.type == type)
                    .findFirst()
                    .orElseThrow();
        }
    }

    public Value value(int code) {
        return switch (encoding) {
            case INT64, FLOAT64 -> number(code);
            case UTF8 -> Value.of(new String(text(code).toArray(JAVA_BYTE), UTF_8));
            case DAYS -> new Value.Date(bits(code));
            case MICROSECONDS -> new Value.Timestamp(bits(code));
            case MICROSECONDS_OF_DAY -> TimeText.of(bits(code));
            case BOOLEAN -> Value.of(Boolean.toString(bits(code) != 0));
        };
    }

    public Value.Numeric number(int code) {
        return encoding == Encoding.INT64 ? Value.of(bits(code)) : Value.of(Double.longBitsToDouble(bits(code)));
    }

    /** Turns the bits of a double into a long that sorts as it does, and back. */
    public static long flipNegative(long bits) {
        return bits ^ ((bits >> 63) >>> 1);
    }

    /** The stored form of anything but text: an integer, or the bits of a double. */
    public long bits(int code) {
        return data.getAtIndex(JAVA_LONG_UNALIGNED, code - 1L);
    }

    public MemorySegment text(int code) {
        long start = data.getAtIndex(JAVA_LONG_UNALIGNED, code - 1L);
        return data.asSlice(start, data.getAtIndex(JAVA_LONG_UNALIGNED, code) - start);
    }

    /** The first code whose value is not below this one, or {@code size + 1}. */
    public int ceiling(Value value) {
        return search(value, 0);
    }

    /** The first code whose value is above this one, or {@code size + 1}. */
    public int higher(Value value) {
        return search(value, 1);
    }

    private int search(Value value, int minimumOrder) {
        int low = 1;
        int high = size + 1;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (value(middle).compareTo(value) < minimumOrder) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /** The bytes that a code takes in a column with this dictionary. */
    public int codeWidth() {
        return size < 1 << 8 ? 1 : size < 1 << 16 ? 2 : 4;
    }

    /** Lays out a text dictionary from values that are already distinct and ascending, numbered from 0. */
    public static Dictionary ofText(int size, IntFunction<MemorySegment> values, Scratch scratch) {
        long position = (size + 1L) * Long.BYTES;
        long bytes = position;
        for (int i = 0; i < size; i++) {
            bytes += values.apply(i).byteSize();
        }
        MemorySegment data = scratch.allocate(bytes);
        for (int i = 0; i < size; i++) {
            MemorySegment value = values.apply(i);
            data.setAtIndex(JAVA_LONG_UNALIGNED, i, position);
            MemorySegment.copy(value, 0, data, position, value.byteSize());
            position += value.byteSize();
        }
        data.setAtIndex(JAVA_LONG_UNALIGNED, size, position);
        return new Dictionary(Encoding.UTF8, size, data);
    }
}

package org.adit.server.ingest.cell;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.Optional;

/**
 * Parses the cells of one column in one notation, such as dates with the day first, and remembers what it saw.
 *
 * <p>Two notations can read the same cell differently: 1,234 with a decimal point or a decimal comma, and 03/04/2024
 * with the day or the month first. {@link #isProven} and {@link #ambiguousCell} say whether the cells have settled
 * which is meant.
 *
 * <p>A parser is <em>forced</em> if the user or the header gave the column its type. It then also accepts cells that
 * would be weak evidence for that type, such as 007 for a number. One thread uses an instance.
 */
public interface CellParser {
    enum Kind {
        /** A 64-bit integer, a time in microseconds, or a boolean as 0 or 1. */
        WHOLE,
        FRACTION,
        /** Digits that a number would not keep: a leading zero, or an integer past 64 bits. */
        CODE,
        /** Any cell that this parser cannot read. */
        WORD
    }

    Kind parse(byte[] text, int from, int to);

    long whole();

    default double fraction() {
        return Double.NaN;
    }

    /** A cell that the competing notation reads differently, unless some cell so far has ruled that notation out. */
    default Optional<String> ambiguousCell() {
        return Optional.empty();
    }

    /** Whether a cell so far can only be read in this notation. */
    default boolean isProven() {
        return false;
    }

    /** Short notes on how the cells so far were written, such as "decimal comma". Plain cells have none. */
    default List<String> features() {
        return List.of();
    }

    /** What a user should know about the values, each continuing a sentence that starts with the column's name. */
    default List<String> warnings() {
        return List.of();
    }

    default Kind parse(String cell) {
        byte[] bytes = cell.getBytes(UTF_8);
        return parse(bytes, 0, bytes.length);
    }

    default boolean reads(String cell) {
        return parse(cell) != Kind.WORD;
    }
}

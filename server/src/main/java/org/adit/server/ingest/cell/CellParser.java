package org.adit.server.ingest.cell;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.Optional;

/** Reads the cells of one column in one spelling, and remembers what it saw. One thread uses an instance. */
public interface CellParser {
    enum Kind {
        /** A 64-bit integer, a time in microseconds, or a boolean as 0 or 1. */
        WHOLE,
        FRACTION,
        /** Digits that a number would not keep: a leading zero, or an integer past 64 bits. */
        CODE,
        /** Anything else. */
        WORD
    }

    Kind parse(byte[] text, int from, int to);

    long whole();

    default double fraction() {
        return Double.NaN;
    }

    /** If no cell so far rules out the rival spelling: one that the two read differently. */
    default Optional<String> doubt() {
        return Optional.empty();
    }

    /** Whether a cell so far can only be read in this spelling. */
    default boolean isProven() {
        return false;
    }

    /** How the cells so far were written, in a few words, where that is not plain. */
    default List<String> traits() {
        return List.of();
    }

    /** What a user should know about the values, each continuing a sentence that starts with the column's name. */
    default List<String> cautions() {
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

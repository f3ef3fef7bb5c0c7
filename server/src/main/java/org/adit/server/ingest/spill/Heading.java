package org.adit.server.ingest.spill;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.adit.protocol.ColumnType;
import org.adit.protocol.Spelling;
import org.jspecify.annotations.Nullable;

/**
 * A column as its source names it.
 *
 * @param declared the type that the source gives it, which guides the reading of its cells
 * @param marked the type that an exported header such as {@code zip::text} gives it, which settles it
 */
public record Heading(
        String name,
        @Nullable ColumnType declared,
        @Nullable ColumnType marked) {
    private static final Pattern MARKED = Pattern.compile("(?s)(.+)::(number|text|date|timestamp|boolean)");

    public static Heading of(String name, @Nullable ColumnType declared) {
        return new Heading(Spelling.composed(name.strip().replace('\0', ' ')), declared, null);
    }

    /** A cell of a header row. */
    public static Heading parse(String cell) {
        Matcher parts = MARKED.matcher(cell);
        return parts.matches()
                ? new Heading(
                        of(parts.group(1), null).name(),
                        null,
                        ColumnType.valueOf(parts.group(2).toUpperCase(Locale.ROOT)))
                : of(cell, null);
    }

    /** The header cell that gives a column its type. */
    public static String mark(String name, ColumnType type) {
        return name + "::" + type;
    }

    /** This heading with numbers as its declared type, unless it has one. Its points are then decimal points. */
    Heading declaredAsNumbers() {
        return declared == null ? new Heading(name, ColumnType.NUMBER, marked) : this;
    }

    public Heading named(String other) {
        return new Heading(other, declared, marked);
    }
}

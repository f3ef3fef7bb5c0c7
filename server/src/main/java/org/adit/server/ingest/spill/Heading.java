package org.adit.server.ingest.spill;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.adit.protocol.ColumnType;
import org.adit.protocol.Spelling;
import org.adit.server.ingest.cell.Units;
import org.jspecify.annotations.Nullable;

/**
 * A column as its source names it.
 *
 * @param declared the type that the source gives it, which guides the reading of its cells
 * @param marked the type that an exported header such as {@code zip::text} gives it, which settles it
 * @param hasStrings whether a source that types each cell, such as JSON, has text here. It may still spell numbers or dates.
 * @param unit what the source shows its numbers in, as {@link Units} names it, or null
 */
public record Heading(
        String name,
        @Nullable ColumnType declared,
        @Nullable ColumnType marked,
        boolean hasStrings,
        @Nullable String unit) {
    private static final Pattern MARKED = Pattern.compile("(?s)(.+)::(number|text|date|timestamp|time|boolean)");

    public Heading(String name, @Nullable ColumnType declared, @Nullable ColumnType marked) {
        this(name, declared, marked, false, null);
    }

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
        return declared == null ? declaredAs(ColumnType.NUMBER) : this;
    }

    public Heading named(String other) {
        return new Heading(other, declared, marked, hasStrings, unit);
    }

    public Heading declaredAs(@Nullable ColumnType type) {
        return new Heading(name, type, marked, hasStrings, unit);
    }

    public Heading withStrings() {
        return new Heading(name, declared, marked, true, unit);
    }

    public Heading withUnit(String shown) {
        return new Heading(name, declared, marked, hasStrings, shown);
    }

    /** The heading of this column together with the same column of a later file. Both have values. */
    Heading joinedWith(Heading later, boolean isSameFormat) {
        ColumnType type = declared;
        if (later.declared == ColumnType.TEXT
                || (declared == ColumnType.DATE && later.declared == ColumnType.TIMESTAMP)) {
            type = later.declared;
        } else if (declared == null && later.declared == ColumnType.NUMBER && isSameFormat) {
            // The earlier files may have had no fraction to tell by.
            type = ColumnType.NUMBER;
        }
        return new Heading(name, type, marked, hasStrings || later.hasStrings, unit == null ? later.unit : unit);
    }
}

package org.adit.server.mining.compare;

import java.util.Arrays;
import java.util.regex.Pattern;
import org.adit.protocol.ColumnType;
import org.adit.server.mining.Attribute;

/** Recognises the columns that tell a time, by their type or by a word of their name, as in YrSold or week_no. */
public final class TimeColumns {
    private static final Pattern BETWEEN_WORDS = Pattern.compile("\\P{L}+|(?<=\\p{Ll})(?=\\p{Lu})");

    private static final Pattern TIME_WORD = Pattern.compile(
            "(?i)year|yr|quarter|qtr|month|mo|week|wk|weekday|day|hour|hr|minute|date|time|datetime|timestamp|ts|epoch|period");

    private TimeColumns() {}

    public static boolean includes(Attribute attribute) {
        return hasTimeType(attribute)
                || Arrays.stream(BETWEEN_WORDS.split(attribute.name(), -1)).anyMatch(TIME_WORD.asMatchPredicate());
    }

    public static boolean hasTimeType(Attribute attribute) {
        return attribute.column().type().isOrdered() && attribute.column().type() != ColumnType.NUMBER;
    }
}

package org.adit.protocol;

import java.util.Optional;
import org.adit.protocol.wire.TimeText;

/**
 * What is known of a column without reading it.
 *
 * @param distinct the number of different values, missing not among them
 * @param missing the number of rows without a value
 */
public record ColumnInfo(String name, ColumnType type, long distinct, long missing) {
    /** Reads what a user typed as a value of this column. */
    public Value parse(String typed) {
        return tryParse(typed)
                .orElseThrow(() -> new AditException(
                        ErrorCode.TYPE_MISMATCH,
                        name + " holds " + type.plural() + ", and '" + Wording.shorten(typed)
                                + "' is not one; compare it with " + example()));
    }

    public Optional<Value> tryParse(String typed) {
        String text = typed.strip();
        return switch (type) {
            case TEXT -> Optional.of(Value.of(typed));
            case NUMBER -> Value.parseNumber(text).map(Value.class::cast);
            case DATE ->
                Value.Timestamp.parse(text).filter(Value.Timestamp::isMidnight).map(Value.Timestamp::date);
            case TIMESTAMP -> Value.Timestamp.parse(text).map(Value.class::cast);
            case TIME -> TimeText.typed(text);
            case BOOLEAN -> Spelling.truthOf(text).map(truth -> Value.of(truth.toString()));
        };
    }

    private String example() {
        return switch (type) {
            case DATE -> "a date such as '2024-01-31'";
            case TIMESTAMP -> "a time such as '2024-01-31T09:30:00'";
            case TIME -> "a time such as '09:30'";
            case BOOLEAN -> "true or false";
            case NUMBER, TEXT -> "a number";
        };
    }
}

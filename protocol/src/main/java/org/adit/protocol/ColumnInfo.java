package org.adit.protocol;

/**
 * What is known of a column without reading it.
 *
 * @param distinct the number of different values, missing not among them
 * @param missing the number of rows without a value
 */
public record ColumnInfo(String name, ColumnType type, long distinct, long missing) {
    /** Reads what a user typed as a value of this column. */
    public Value parse(String typed) {
        if (type == ColumnType.TEXT) {
            return Value.of(typed);
        }
        return Value.parseNumber(typed.strip())
                .orElseThrow(() -> new AditException(
                        ErrorCode.TYPE_MISMATCH,
                        name + " holds numbers, and '" + Wording.shorten(typed)
                                + "' is not one; compare it with a number"));
    }
}

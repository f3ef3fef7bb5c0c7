package org.adit.protocol.condition;

/** How a {@link Condition} tests a cell. Conditions on one column sort in this order. */
public enum Operator {
    EQUAL("="),
    AT_LEAST(">="),
    ABOVE(">"),
    AT_MOST("<="),
    BELOW("<"),
    NOT_EQUAL("!="),
    IN("in"),
    NOT_IN("not in"),
    LIKE("like"),
    NOT_LIKE("not like"),
    IS_MISSING("is missing"),
    IS_NOT_MISSING("is not missing"),
    /** Of no column: a share of the rows, drawn by a seed. See {@link Cover#sample}. */
    SAMPLE("sample");

    private final String symbol;

    Operator(String symbol) {
        this.symbol = symbol;
    }

    public String symbol() {
        return symbol;
    }

    public boolean takesList() {
        return this == IN || this == NOT_IN;
    }

    public boolean takesNoValue() {
        return this == IS_MISSING || this == IS_NOT_MISSING;
    }

    boolean isUpperBound() {
        return this == AT_MOST || this == BELOW;
    }

    boolean isLowerBound() {
        return this == AT_LEAST || this == ABOVE;
    }
}

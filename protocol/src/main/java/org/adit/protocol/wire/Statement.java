package org.adit.protocol.wire;

import org.jspecify.annotations.Nullable;

/** {@code expression}, or {@code name = expression}. */
public record Statement(@Nullable String name, Expression expression) {
    /** Whether this is a call of the function, with or without parentheses, and no assignment. */
    public boolean calls(String function) {
        return name == null
                && ((expression instanceof Expression.Call call
                                && call.function().equals(function))
                        || (expression instanceof Expression.Name bare
                                && bare.name().equals(function)));
    }

    @Override
    public String toString() {
        return name == null ? expression.toString() : name + " = " + expression;
    }
}

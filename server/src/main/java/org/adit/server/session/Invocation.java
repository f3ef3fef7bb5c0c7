package org.adit.server.session;

import java.util.List;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Value;
import org.adit.protocol.wire.Expression;
import org.jspecify.annotations.Nullable;

/**
 * A call being evaluated, whose arguments are evaluated as the function asks for them.
 *
 * @param receiver the first argument, if that has been evaluated already
 */
record Invocation(
        Evaluation evaluation,
        Expression.Call call,
        @Nullable Operand receiver) {
    int size() {
        return call.arguments().size();
    }

    Operand operand(int index) {
        return index == 0 && receiver != null
                ? receiver
                : evaluation.evaluate(call.arguments().get(index));
    }

    Operand.Selection selection(int index) {
        if (operand(index) instanceof Operand.Selection selection) {
            return selection;
        }
        throw wrong("a table or a column");
    }

    @Nullable
    Object value(int index) {
        return evaluation.valueOf(call.arguments().get(index));
    }

    String text(int index) {
        return text(value(index));
    }

    String text(@Nullable Object value) {
        if (value == null || value instanceof List) {
            throw wrong("a string or a number");
        }
        return value.toString();
    }

    long natural(@Nullable Object value) {
        if (Value.parseNumber(text(value)).orElse(null) instanceof Value.Whole whole && whole.number() >= 0) {
            return whole.number();
        }
        throw wrong("a whole number from 0 up");
    }

    List<?> list(@Nullable Object value) {
        if (value instanceof List<?> list) {
            return list;
        }
        throw wrong("a list in square brackets");
    }

    List<?> list(@Nullable Object value, int size) {
        if (list(value).size() != size) {
            throw wrong("a list of " + size);
        }
        return list(value);
    }

    AditException wrong(String needed) {
        return new AditException(
                ErrorCode.TYPE_MISMATCH,
                call.function() + " needs " + needed + " here; see: help(\"" + call.function() + "\")");
    }
}

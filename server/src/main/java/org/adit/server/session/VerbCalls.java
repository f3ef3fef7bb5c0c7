package org.adit.server.session;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.adit.protocol.api.Request;
import org.adit.protocol.wire.Expression;
import org.adit.server.service.PreparedVerb;
import org.jspecify.annotations.Nullable;

/** Runs a verb as a function: its arguments by position, and its command-line options by name. */
final class VerbCalls {
    private VerbCalls() {}

    static Operand run(Invocation invocation) {
        Expression.Call call = invocation.call();
        List<String> arguments = call.arguments().stream()
                .map(argument -> invocation.text(word(invocation, argument)))
                .toList();
        Map<String, Object> options = new LinkedHashMap<>();
        call.options().forEach((name, expression) -> {
            Object value = word(invocation, expression);
            if (value != null) {
                options.put(
                        name,
                        value instanceof List<?> list
                                ? list.stream().map(invocation::text).toList()
                                : value);
            }
        });
        PreparedVerb<?, ?> verb = PreparedVerb.of(new Request(call.function(), arguments, options, null));
        return new Operand.Listed(invocation.evaluation().run(verb));
    }

    /** A name that is no temporary stands for itself, so that tables, columns and choices need no quotes. */
    private static @Nullable Object word(Invocation invocation, Expression expression) {
        if (expression instanceof Expression.Items items) {
            return items.items().stream()
                    .map(item -> invocation.text(word(invocation, item)))
                    .toList();
        }
        if (expression instanceof Expression.Name name
                && invocation.evaluation().session.names.get(name.name()) == null) {
            return name.name();
        }
        if (expression instanceof Expression.Call call
                && call.function().equals("table")
                && call.arguments().size() == 1) {
            return word(invocation, call.arguments().getFirst());
        }
        return invocation.evaluation().valueOf(expression);
    }
}

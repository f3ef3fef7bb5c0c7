package org.adit.server.session;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Wording;
import org.adit.protocol.result.Field;
import org.adit.protocol.result.Result;
import org.adit.protocol.wire.Expression;
import org.adit.server.service.Verbs;
import org.adit.server.service.query.Arguments;
import org.jspecify.annotations.Nullable;

/** Every function of the protocol: the column algebra, the session's own, the primitives and the verbs. */
final class Functions {
    private static final Map<String, Definition> BUILT_IN = new LinkedHashMap<>();

    static {
        Stream.of(Algebra.FUNCTIONS, SessionFunctions.FUNCTIONS, PrimitiveFunctions.FUNCTIONS, MinerFunctions.FUNCTIONS)
                .flatMap(List::stream)
                .forEach(function -> BUILT_IN.put(function.name(), function));
    }

    private static final List<String> NAMES =
            Stream.concat(BUILT_IN.keySet().stream(), Verbs.names().stream()).toList();

    private Functions() {}

    static List<String> names() {
        return NAMES;
    }

    static Operand call(Invocation invocation) {
        Expression.Call call = invocation.call();
        Definition function = BUILT_IN.get(call.function());
        if (function == null) {
            checkKnown(call.function());
            return VerbCalls.run(invocation);
        }
        boolean optionsFit = call.options().keySet().stream()
                .allMatch(option -> function.parameters().matches(".*\\b" + option + ":.*"));
        if (invocation.size() < function.fewest() || invocation.size() > function.most() || !optionsFit) {
            throw Arguments.bad("the arguments do not fit; write " + function.usage());
        }
        return function.body().apply(invocation);
    }

    private static void checkKnown(String name) {
        if (!NAMES.contains(name)) {
            throw new AditException(
                    ErrorCode.UNKNOWN_FUNCTION,
                    "there is no function " + Wording.shorten(name) + "; "
                            + Wording.nearest(name, NAMES)
                                    .map(nearest -> "did you mean " + nearest + "?")
                                    .orElse("see: help"));
        }
    }

    /** All functions, or one with its options. */
    static Result help(@Nullable String topic) {
        Result.Builder result =
                Result.builder().field("usage", Field.Style.TEXT).field("purpose", Field.Style.TEXT);
        if (topic != null) {
            checkKnown(topic);
        }
        for (String name : topic == null ? NAMES : List.of(topic)) {
            Definition function = BUILT_IN.get(name);
            if (function != null) {
                result.row(function.usage(), function.purpose());
                continue;
            }
            VerbHelp help = new VerbHelp(Verbs.named(name));
            help.addUsage(result);
            if (topic != null) {
                help.addOptions(result);
            }
        }
        return result.build();
    }
}

package org.adit.server.session;

import java.time.Duration;
import java.util.Base64;
import java.util.List;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Value;
import org.adit.protocol.Wording;
import org.adit.protocol.wire.Expression;

/** The functions that concern a connection or the server, and not the data. */
final class SessionFunctions {
    private static final double MAX_SECONDS = 1e9;

    static final List<Definition> FUNCTIONS = List.of(
            new Definition("help", "function", 0, 1, "List the functions, or explain one.", SessionFunctions::help),
            new Definition(
                    "stats",
                    "",
                    0,
                    0,
                    "Memory, temporaries, cache hits and running work.",
                    call -> new Operand.Listed(call.evaluation().session.host.stats())),
            new Definition(
                    "destroy", "name, ...", 1, Integer.MAX_VALUE, "Free temporaries.", SessionFunctions::destroy),
            new Definition(
                    "cancel",
                    "id",
                    0,
                    1,
                    "Stop this connection's earlier statements, or the one with an id from stats.",
                    SessionFunctions::cancel),
            new Definition(
                    "options",
                    "time_limit: seconds, typed: true, time_type: true",
                    0,
                    0,
                    "Set this connection's time limit, or its form of reply.",
                    SessionFunctions::options),
            new Definition(
                    "upload",
                    "\"file\", offset, \"base64\"",
                    3,
                    3,
                    "Send part of a file for the next other statement to read.",
                    SessionFunctions::upload));

    private SessionFunctions() {}

    private static Operand help(Invocation call) {
        String topic = call.size() == 0
                ? null
                : call.call().arguments().getFirst() instanceof Expression.Name name ? name.name() : call.text(0);
        return new Operand.Listed(Functions.help(topic));
    }

    private static Operand destroy(Invocation call) {
        Names names = call.evaluation().session.names;
        List<String> doomed =
                call.call().arguments().stream().map(Expression::toString).toList();
        for (String name : doomed) {
            if (names.get(name) == null) {
                throw new AditException(
                        ErrorCode.UNKNOWN_NAME,
                        "there is no temporary " + Wording.shorten(name) + "; a stored table is removed with drop");
            }
        }
        doomed.forEach(names::destroy);
        return Operand.Listed.nothing(0);
    }

    /** Without an id there is nothing left to do: the connection stops earlier statements as soon as it reads the line. */
    private static Operand cancel(Invocation call) {
        if (call.size() == 1) {
            call.evaluation().session.host.cancel(call.natural(call.value(0)));
        }
        return Operand.Listed.nothing(0);
    }

    private static Operand options(Invocation call) {
        Session session = call.evaluation().session;
        call.call().options().forEach((name, expression) -> {
            Object value = call.evaluation().valueOf(expression);
            if (name.equals("typed") && value instanceof Boolean typed) {
                session.setTyped(typed);
            } else if (name.equals("time_type") && value instanceof Boolean knows) {
                session.setKnowsTimeType(knows);
            } else if (name.equals("time_limit") && value instanceof Value.Numeric seconds && seconds.toDouble() >= 0) {
                session.setTimeLimit(
                        Duration.ofNanos((long) Math.ceil(Math.min(MAX_SECONDS, seconds.toDouble()) * 1e9)));
            } else {
                throw call.wrong(name.equals("time_limit") ? "a number of seconds" : "true or false");
            }
        });
        return Operand.Listed.nothing(0);
    }

    private static Operand upload(Invocation call) {
        byte[] part;
        try {
            part = Base64.getDecoder().decode(call.text(2));
        } catch (IllegalArgumentException malformed) {
            call.evaluation().session.files.close();
            throw call.wrong("Base64");
        }
        call.evaluation().session.files.receive(call.text(0), call.natural(call.value(1)), part);
        return Operand.Listed.nothing(0);
    }
}

package org.adit.server.net;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.ByteBuf;
import java.nio.charset.CharacterCodingException;
import java.util.Optional;
import java.util.regex.Pattern;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Limits;
import org.adit.protocol.Wording;
import org.adit.protocol.wire.Expression;
import org.adit.protocol.wire.Statement;
import org.adit.protocol.wire.StatementParser;
import org.adit.server.ingest.source.Database;
import org.adit.server.runtime.Cancellation;
import org.jspecify.annotations.Nullable;

/** One line from a client, from its arrival to its reply. */
final class Line {
    /** Longer lines are parsed on the statement's thread, to keep the event loop free. */
    private static final int SHORT_LENGTH = 4096;

    private static final Pattern HTTP = Pattern.compile("[A-Z]{3,10} \\S++ HTTP/\\d|(?i:host:)");

    final Cancellation cancellation = new Cancellation();
    final String text;

    private @Nullable AditException fault;
    private @Nullable Statement statement;
    private boolean parsed;

    private Line(String text, @Nullable AditException fault) {
        this.text = text;
        this.fault = fault;
        this.parsed = fault != null;
    }

    static Line of(ByteBuf bytes) {
        try {
            return new Line(UTF_8.newDecoder().decode(bytes.nioBuffer()).toString(), null);
        } catch (CharacterCodingException e) {
            return new Line(
                    bytes.toString(UTF_8),
                    new AditException(ErrorCode.SYNTAX, "the line is not UTF-8; send it in that encoding", e));
        }
    }

    static Line tooLong() {
        return new Line(
                "",
                new AditException(
                        ErrorCode.LIMIT,
                        "a line can have " + Wording.count(Limits.MAX_STATEMENT_BYTES, "byte")
                                + "; split the statement"));
    }

    String loggable() {
        return Database.showsPassword(text) ? "(a statement with a password)" : text;
    }

    /** A browser can be made to send a request to any port, with statements in its body. */
    boolean isHttp() {
        return HTTP.matcher(text).lookingAt();
    }

    /** Whether this is {@code cancel} without an id. */
    boolean isCancel() {
        return peek().filter(known -> known.calls("cancel")
                        && !(known.expression() instanceof Expression.Call call
                                && !call.arguments().isEmpty()))
                .isPresent();
    }

    /** The statement of a short line that has one. */
    Optional<Statement> peek() {
        if (text.length() <= SHORT_LENGTH) {
            parse();
        }
        return Optional.ofNullable(statement);
    }

    /** The statement; a blank line or a comment has none. A line that cannot be read throws. */
    Optional<Statement> statement() {
        parse();
        if (fault != null) {
            throw new AditException(fault.code(), String.valueOf(fault.getMessage()), fault);
        }
        return Optional.ofNullable(statement);
    }

    private void parse() {
        try {
            statement = parsed ? statement : StatementParser.parse(text).orElse(null);
        } catch (AditException e) {
            fault = e;
        }
        parsed = true;
    }
}

package org.adit.protocol.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.adit.protocol.Reporter;
import org.adit.protocol.result.Result;
import org.jspecify.annotations.Nullable;

/** A whole result as bytes, for keeping. */
public final class StoredReply {
    private StoredReply() {}

    /** The bytes, unless there are more than the limit. */
    public static Optional<byte[]> encode(Result result, long maxBytes) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        Iterator<List<@Nullable Object>> rows = result.rows().iterator();
        Iterator<List<@Nullable Object>> limited = new Iterator<>() {
            @Override
            public boolean hasNext() {
                return bytes.size() <= maxBytes && rows.hasNext();
            }

            @Override
            public List<@Nullable Object> next() {
                return rows.next();
            }
        };
        ReplyWriter.write(
                result.withRows(() -> limited), true, line -> bytes.writeBytes((line + "\n").getBytes(UTF_8)));
        return bytes.size() > maxBytes ? Optional.empty() : Optional.of(bytes.toByteArray());
    }

    public static Result decode(byte[] bytes) {
        String text = new String(bytes, UTF_8);
        Supplier<Result> read = () -> new ReplyReader(text.lines().iterator()::next, Reporter.SILENT).start();
        return read.get().withRows(() -> read.get().rows().iterator());
    }
}

package org.adit.protocol.wire;

import static java.util.Objects.requireNonNull;

import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Reporter;
import org.adit.protocol.Wording;
import org.adit.protocol.result.Field;
import org.adit.protocol.result.Result;
import org.jspecify.annotations.Nullable;

/** Reads one typed reply back into a {@link Result}. Its rows come as they are asked for, and only once. */
public final class ReplyReader implements Iterator<List<@Nullable Object>> {
    private final Supplier<String> lines;
    private final Reporter reporter;
    private final Result.Builder result = Result.builder();
    private final List<List<String>> layouts = new ArrayList<>();
    private @Nullable List<@Nullable Object> pending;
    private boolean started;
    private boolean ended;

    public ReplyReader(Supplier<String> lines, Reporter reporter) {
        this.lines = lines;
        this.reporter = reporter;
    }

    /** Reads up to the first row. An ERR line is thrown, here or when the rows reach it. */
    public Result start() {
        while (!started && !ended) {
            readLine();
        }
        return result.build(() -> this);
    }

    /** Whether the reply has been read to its last line, so that the next one follows. */
    public boolean hasEnded() {
        return ended;
    }

    @Override
    public boolean hasNext() {
        while (pending == null && !ended) {
            readLine();
        }
        return pending != null;
    }

    @Override
    public List<@Nullable Object> next() {
        if (!hasNext()) {
            throw new NoSuchElementException();
        }
        List<@Nullable Object> row = requireNonNull(pending);
        pending = null;
        return row;
    }

    private void readLine() {
        String line = lines.get();
        ended = line.startsWith("OK") || line.startsWith("ERR ");
        if (line.startsWith("ERR ")) {
            throw failure(line);
        }
        try {
            if (line.startsWith("= ")) {
                pending = Fields.parseTypedLine(line.substring(2));
            } else if (line.startsWith("# ")) {
                readHeader(Fields.split(line.substring(2)));
            } else if (line.startsWith("~ ")) {
                readNote(Fields.split(line.substring(2)));
            } else if (!ended) {
                throw new IllegalArgumentException("unknown kind of line");
            }
        } catch (AditException | UncheckedIOException reported) {
            throw reported;
        } catch (RuntimeException e) {
            throw unreadable(line, e);
        }
    }

    private static AditException unreadable(String line, RuntimeException cause) {
        return new AditException(
                ErrorCode.CONNECTION, "cannot read the server's reply: " + Wording.shorten(line), cause);
    }

    /** The exception that an ERR line stands for. */
    public static AditException failure(String line) {
        String[] parts = line.split(" ", 3);
        ErrorCode code = Stream.of(ErrorCode.values())
                .filter(known -> known.name().equals(parts[1]))
                .findFirst()
                .orElse(ErrorCode.INTERNAL);
        try {
            return new AditException(code, Fields.unescape(parts[parts.length - 1]));
        } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
            return unreadable(line, e);
        }
    }

    private void readHeader(List<String> names) {
        for (int i = 0; i < names.size(); i++) {
            result.field(
                    Fields.unescape(names.get(i)),
                    Fields.unescape(layouts.get(i).get(1)),
                    Field.Style.valueOf(layouts.get(i).get(2)));
        }
        started = true;
    }

    private void readNote(List<String> note) {
        String text = note.size() > 1 ? Fields.unescape(note.get(1)) : "";
        switch (note.get(0)) {
            case "headline" -> result.headline(text);
            case "footnote" -> result.footnote(text);
            case "summary" -> result.summary(text, requireNonNull(Fields.parseTyped(note.get(2))));
            case "document" -> result.document(text, Fields.unescape(note.get(2)));
            case "field" -> layouts.add(note);
            case "warning" -> reporter.warn(text);
            case "trace" -> reporter.trace(text);
            case "progress" -> reporter.progress(text, Long.parseLong(note.get(2)), Long.parseLong(note.get(3)));
            default -> {} // A newer server may say more.
        }
    }
}

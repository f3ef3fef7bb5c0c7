package org.adit.server.engine.cache;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.adit.protocol.Limits;
import org.adit.protocol.Reporter;
import org.adit.protocol.result.Result;
import org.adit.protocol.wire.StoredReply;

/** Notes the warnings of a computation as it passes them on, so that they can be kept with its result. */
final class RecordedAnswer implements Reporter {
    private static final String WARNINGS = "kept warnings";

    private final Reporter reporter;
    private final List<String> warnings = new CopyOnWriteArrayList<>();

    RecordedAnswer(Reporter reporter) {
        this.reporter = reporter;
    }

    /** The result and the warnings as bytes, or empty if they are too large to cache. */
    Optional<byte[]> encode(Result result) {
        Map<String, Object> summary = new LinkedHashMap<>(result.summary());
        summary.put(WARNINGS, warnings);
        return StoredReply.encode(withSummary(result, summary), Limits.MAX_CACHED_ANSWER_BYTES);
    }

    static Result replay(byte[] encoded, Reporter reporter) {
        Result result = StoredReply.decode(encoded);
        Map<String, Object> summary = new LinkedHashMap<>(result.summary());
        if (summary.remove(WARNINGS) instanceof List<?> kept) {
            kept.forEach(warning -> reporter.warn(String.valueOf(warning)));
        }
        return withSummary(result, summary);
    }

    private static Result withSummary(Result result, Map<String, Object> summary) {
        return new Result(
                result.headline(), summary, result.fields(), result.rows(), result.footnotes(), result.documents());
    }

    @Override
    public void progress(String stage, long done, long total) {
        reporter.progress(stage, done, total);
    }

    @Override
    public void warn(String message) {
        warnings.add(message);
        reporter.warn(message);
    }

    @Override
    public void trace(String line) {
        reporter.trace(line);
    }

    @Override
    public void interim(Map<String, Object> facts) {
        reporter.interim(facts);
    }
}

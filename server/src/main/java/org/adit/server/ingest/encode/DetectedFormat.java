package org.adit.server.ingest.encode;

import java.util.Map;

/**
 * What was detected while a source was read.
 *
 * @param facts about the source, such as its separator
 * @param readings how each column's cells were written, such as "decimal comma"; empty for plain cells
 */
public record DetectedFormat(Map<String, Object> facts, Map<String, String> readings) {
    /** Of a stored table. */
    public static final DetectedFormat NOTHING = new DetectedFormat(Map.of(), Map.of());
}

package org.adit.protocol;

import java.util.Map;

/** Hears how a command is getting on. Any thread may call. */
public interface Reporter {
    Reporter SILENT = new Reporter() {
        @Override
        public void progress(String stage, long done, long total) {}

        @Override
        public void warn(String message) {}

        @Override
        public void trace(String line) {}
    };

    /** Reports a stage's advance; a total of 0 means that it is unknown and {@code done} counts bytes. */
    void progress(String stage, long done, long total);

    /** Something that the user should know before trusting the result. */
    void warn(String message);

    /** A line of detail that the user asked for. */
    void trace(String line);

    /** Parts of the summary as they stand so far, for a display that grows with the work. */
    default void interim(Map<String, Object> facts) {}
}

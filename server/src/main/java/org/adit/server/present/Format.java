package org.adit.server.present;

import java.io.IOException;
import java.io.Writer;
import java.util.Locale;
import org.adit.protocol.result.Result;

/** The forms in which a result can be printed. */
public enum Format {
    TABLE,
    MARKDOWN,
    CSV,
    JSON;

    /** Writes the result and leaves the writer open. A failure to write is an {@link IOException}. */
    public void write(Result result, Writer output) throws IOException {
        write(result, output, CsvStyle.FILE);
    }

    public void write(Result result, Writer output, CsvStyle style) throws IOException {
        switch (this) {
            case TABLE -> TableWriter.write(result, output);
            case MARKDOWN -> MarkdownOutput.write(result, output);
            case CSV -> CsvOutput.write(result, output, style);
            case JSON -> JsonOutput.write(result, output);
        }
        output.flush();
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}

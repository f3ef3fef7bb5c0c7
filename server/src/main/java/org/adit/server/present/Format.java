package org.adit.server.present;

import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;
import java.nio.file.Path;
import java.util.Locale;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.result.Result;

/** The forms in which a result can be printed. */
public enum Format {
    TABLE,
    MARKDOWN,
    CSV,
    JSON,
    ARROW,
    PARQUET;

    public boolean isBinary() {
        return this == ARROW || this == PARQUET;
    }

    /**
     * Writes a binary format, and leaves the stream open.
     *
     * @param afterRows runs when all rows have been computed, and nothing has been written
     */
    public void write(Result result, OutputStream output, Path temporaryFolder, Runnable afterRows) throws IOException {
        try (TypedColumns columns = new TypedColumns(result, temporaryFolder)) {
            columns.readRows(result);
            afterRows.run();
            if (this == ARROW) {
                new ArrowOutput(columns, output).write();
            } else {
                new ParquetOutput(columns, output).write();
            }
        }
        output.flush();
    }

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
            case ARROW, PARQUET ->
                throw new AditException(
                        ErrorCode.BAD_ARGUMENT,
                        "--format " + this
                                + " holds one table, and applies only to a verb; choose table, markdown, csv or json");
        }
        output.flush();
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}

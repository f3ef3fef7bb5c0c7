package org.adit.server.load;

import java.nio.charset.Charset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the user has said about a file. A null leaves the matter to the reader.
 *
 * @param missing the cells that are missing in every column, beside the empty one
 */
public record CsvOptions(
        @Nullable Character separator,
        @Nullable Charset encoding,
        @Nullable List<String> missing) {
    public static final CsvOptions DETECT = new CsvOptions(null, null, null);
}

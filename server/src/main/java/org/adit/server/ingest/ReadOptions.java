package org.adit.server.ingest;

import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.adit.protocol.ColumnType;
import org.adit.server.ingest.cell.DateOrder;
import org.adit.server.ingest.cell.DatePattern;
import org.adit.server.ingest.cell.DecimalMark;
import org.adit.server.ingest.cell.MissingMarkers;
import org.jspecify.annotations.Nullable;

/**
 * What the user has said about a source. The reader detects whatever is null.
 *
 * @param skip the lines or sheet rows above the table
 * @param skipLast the lines or sheet rows with content below it
 * @param findsNotes whether notes below the table are looked for
 * @param headerRows the rows of the header, of which the first has the names
 * @param missing the cells that are missing in every column, beside the empty one and in place of the usual ones
 * @param alsoMissing more such cells, which replace none
 * @param types by the column's name as it was typed, or {@link #ALL_COLUMNS}
 */
public record ReadOptions(
        @Nullable Format format,
        @Nullable Character separator,
        Quotes quotes,
        @Nullable Charset encoding,
        @Nullable Boolean header,
        @Nullable Integer skip,
        int skipLast,
        boolean findsNotes,
        @Nullable Integer headerRows,
        BadRows badRows,
        @Nullable String sheet,
        @Nullable List<String> missing,
        List<String> alsoMissing,
        @Nullable DecimalMark decimalMark,
        @Nullable DateOrder dateOrder,
        @Nullable DatePattern datePattern,
        Map<String, ColumnType> types) {
    public static final String ALL_COLUMNS = "*";
    public static final ReadOptions DETECT = new ReadOptions(
            null,
            null,
            Quotes.DOUBLE,
            null,
            null,
            null,
            0,
            true,
            null,
            BadRows.FAIL,
            null,
            null,
            List.of(),
            null,
            null,
            null,
            Map.of());

    /** These options for a source whose first row is data, unless the user has said otherwise. */
    public ReadOptions expectingNoHeader() {
        return new ReadOptions(
                format,
                separator,
                quotes,
                encoding,
                header != null && header,
                skip == null ? Integer.valueOf(0) : skip,
                skipLast,
                false,
                headerRows,
                badRows,
                sheet,
                missing,
                alsoMissing,
                decimalMark,
                dateOrder,
                datePattern,
                types);
    }

    /** The user's markers and those of earlier rows, with the usual ones if those are wanted and have not been replaced. */
    public MissingMarkers missingMarkers(boolean withDefaults, List<String> earlier) {
        return new MissingMarkers(
                Stream.of(missing == null ? earlier : missing, alsoMissing)
                        .flatMap(List::stream)
                        .distinct()
                        .toList(),
                withDefaults && missing == null);
    }

    /** The formats of text. Binary ones are told by their first bytes. */
    public enum Format {
        CSV,
        ARFF,
        JSON,
        /** A line of items for each basket. */
        BASKETS,
        /** A line for each sequence, with -1 after each element. */
        SPMF,
        /** A line for each element of a sequence: the sequence, the time, the number of items, and the items. */
        CSPADE
    }

    /** How a quote inside a quoted cell is written. */
    public enum Quotes {
        DOUBLE,
        BACKSLASH,
        /** No cell is quoted. */
        NONE
    }

    /** What to do with a row of delimited text that has too few or too many cells, or text after a closing quote. */
    public enum BadRows {
        FAIL,
        SKIP,
        /** Gives a short row missing values, and fails on the others. */
        FILL
    }
}

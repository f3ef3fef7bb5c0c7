package org.adit.server.ingest.infer;

import org.adit.server.ingest.cell.DateOrder;
import org.adit.server.ingest.cell.DecimalMark;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link LocaleSurvey} found. The decimal mark and the date order are null unless the cells show exactly one.
 *
 * @param usesSemicolons whether semicolons separate the cells, as spreadsheets write them in countries where the comma
 *     is the decimal mark and the day comes first
 */
public record LocaleHints(
        @Nullable DecimalMark decimalMark, @Nullable DateOrder dateOrder, boolean usesSemicolons) {
    /** 1.234 is a fraction, unless the file gives a reason to think otherwise. */
    boolean suggestsPoints() {
        return decimalMark == null ? !usesSemicolons : decimalMark == DecimalMark.POINT;
    }
}

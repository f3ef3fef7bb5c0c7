package org.adit.server.ingest.infer;

import org.adit.server.ingest.cell.DateOrder;
import org.adit.server.ingest.cell.DecimalMark;
import org.jspecify.annotations.Nullable;

/**
 * What a source's {@link LocaleSurvey} come to. The mark and the order are null unless its cells show one.
 *
 * @param usesSemicolons as spreadsheets do where the comma is the decimal mark and the day comes first
 */
public record LocaleHints(
        @Nullable DecimalMark decimalMark, @Nullable DateOrder dateOrder, boolean usesSemicolons) {
    /** 1.234 is a fraction, unless the file gives a reason to think otherwise. */
    boolean suggestsPoints() {
        return decimalMark == null ? !usesSemicolons : decimalMark == DecimalMark.POINT;
    }
}

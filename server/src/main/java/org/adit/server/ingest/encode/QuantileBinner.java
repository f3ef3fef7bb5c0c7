package org.adit.server.ingest.encode;

import java.io.Serializable;
import org.adit.server.storage.BinLayout;

/**
 * Assigns ascending values to bins of about equal rows. Each bin aims at an equal share of the rows that are left, and
 * a value that fills a share alone gets a bin to itself.
 */
public final class QuantileBinner implements Serializable {
    private long valuesLeft;
    private long rowsLeft;
    private int binsLeft = BinLayout.MAX_BINS - 1;
    private long share;
    private long rowsInBin;

    public QuantileBinner(long values, long rows) {
        this.valuesLeft = values;
        this.rowsLeft = rows;
    }

    /** Takes the row count of the next value, and returns whether that value starts a new bin. */
    public boolean startsBin(long rows) {
        boolean starts = rowsInBin >= share || rows >= share;
        if (starts) {
            share = valuesLeft <= binsLeft ? 0 : Math.ceilDiv(rowsLeft, binsLeft);
            binsLeft--;
            rowsInBin = 0;
        }
        rowsInBin += rows;
        rowsLeft -= rows;
        valuesLeft--;
        return starts;
    }

    /** Takes the next several values at once, with these rows together, but only if none of them can start a bin. */
    public boolean continuesBin(long values, long rows) {
        if (rowsInBin + rows >= share) {
            return false;
        }
        rowsInBin += rows;
        rowsLeft -= rows;
        valuesLeft -= values;
        return true;
    }
}

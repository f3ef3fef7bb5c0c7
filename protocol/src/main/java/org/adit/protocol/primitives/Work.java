package org.adit.protocol.primitives;

/**
 * How much an implementation has read and how much it has saved.
 *
 * @param rowsScanned rows handed to a counting kernel, once for each pass that counted them
 * @param coversReused covers made by subset a kept one
 * @param histogramsReused histograms that were kept, or derived from kept ones by counting only the difference
 */
public record Work(long rowsScanned, long coversReused, long histogramsReused) {
    public Work plus(Work more) {
        return new Work(
                rowsScanned + more.rowsScanned,
                coversReused + more.coversReused,
                histogramsReused + more.histogramsReused);
    }

    public Work minus(Work earlier) {
        return new Work(
                rowsScanned - earlier.rowsScanned,
                coversReused - earlier.coversReused,
                histogramsReused - earlier.histogramsReused);
    }
}

package org.adit.server.storage;

import java.util.ArrayList;
import java.util.List;

/**
 * How a segment's column groups its codes into at most 256 bins of consecutive codes. Bin 0 is the missing code
 * alone. With one-byte codes every code is its own bin.
 */
public record BinLayout(List<Bin> bins) {
    public static final int MAX_BINS = 256;

    /** The codes of one bin, both ends included; its rows; and the rows of its most frequent code. */
    public record Bin(int firstCode, int lastCode, int rows, int maxRowsPerCode) {}

    public BinLayout {
        bins = List.copyOf(bins);
    }

    public int size() {
        return bins.size();
    }

    public Bin get(int bin) {
        return bins.get(bin);
    }

    public int binOf(int code) {
        int bin = 0;
        while (get(bin).lastCode() < code) {
            bin++;
        }
        return bin;
    }

    void write(Payload.Output output) {
        output.writeInt(size());
        bins.forEach(bin -> output.writeInt(bin.lastCode()).writeInt(bin.rows()).writeInt(bin.maxRowsPerCode()));
    }

    static BinLayout read(Payload.Input input) {
        int size = input.readLength();
        input.require(size >= 1 && size <= MAX_BINS);
        List<Bin> bins = new ArrayList<>();
        for (int firstCode = 0; bins.size() < size; firstCode = bins.getLast().lastCode() + 1) {
            bins.add(new Bin(firstCode, input.readInt(), input.readInt(), input.readInt()));
            input.require(bins.getLast().lastCode() >= firstCode);
        }
        return new BinLayout(bins);
    }
}

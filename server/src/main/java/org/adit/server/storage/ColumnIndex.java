package org.adit.server.storage;

import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;

/**
 * The small frame that says what one column of a segment holds and where its parts lie.
 *
 * @param bins the same frame as {@code codes} when those take one byte
 * @param tidBitmaps one for each code from 0, or none
 */
record ColumnIndex(
        Dictionary.Encoding encoding,
        BinLayout layout,
        Frame.Reference dictionary,
        Frame.Reference codes,
        Frame.Reference bins,
        List<Frame.Reference> tidBitmaps) {

    int distinct() {
        return layout.bins().getLast().lastCode();
    }

    MemorySegment encode() {
        Payload.Output output = new Payload.Output().writeString(encoding.name());
        layout.write(output);
        dictionary.write(output);
        codes.write(output);
        bins.write(output);
        output.writeInt(tidBitmaps.size());
        tidBitmaps.forEach(bitmap -> bitmap.write(output));
        return output.toSegment();
    }

    static ColumnIndex decode(Payload.Input input, int rows) {
        Dictionary.Encoding encoding = input.readConstant(Dictionary.Encoding.class);
        BinLayout layout = BinLayout.read(input);
        Frame.Reference dictionary = Frame.Reference.read(input);
        Frame.Reference codes = Frame.Reference.read(input);
        Frame.Reference bins = Frame.Reference.read(input);
        List<Frame.Reference> tidBitmaps = new ArrayList<>();
        for (int left = input.readLength(); left > 0; left--) {
            tidBitmaps.add(Frame.Reference.read(input));
        }
        input.require(layout.bins().stream().mapToLong(BinLayout.Bin::rows).sum() == rows);
        input.require(tidBitmaps.isEmpty() || tidBitmaps.size() == layout.size());
        return new ColumnIndex(encoding, layout, dictionary, codes, bins, tidBitmaps);
    }
}

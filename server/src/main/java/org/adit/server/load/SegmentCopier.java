package org.adit.server.load;

import java.util.List;
import org.adit.server.storage.Codes;
import org.adit.server.storage.Dictionary;
import org.adit.server.storage.Scratch;
import org.adit.server.storage.SegmentWriter;
import org.adit.server.storage.StoredColumn;
import org.adit.server.storage.Table;
import org.roaringbitmap.IntIterator;
import org.roaringbitmap.RoaringBitmap;

/** Writes some rows of a segment as a new one, whose dictionaries hold only the values that remain. */
public final class SegmentCopier {
    private SegmentCopier() {}

    /** Copies the named columns of one of the table's segments. */
    public static void copy(
            Table table,
            int segment,
            RoaringBitmap rows,
            List<String> columns,
            SegmentWriter target,
            Facilities facilities) {
        List<String> names = table.info().columnNames();
        facilities.workers().forEach(columns.size(), position -> {
            String name = columns.get(position);
            try (Scratch scratch = facilities.scratch()) {
                target.write(
                        position, copy(name, table.segments().get(segment).column(names.indexOf(name)), rows, scratch));
            }
        });
    }

    private static SegmentWriter.Column copy(String name, StoredColumn column, RoaringBitmap rows, Scratch scratch) {
        Dictionary values = column.dictionary();
        Codes oldCodes = column.codes();
        Codes newOfOld = Codes.allocate(Integer.BYTES, values.size() + 1, scratch);
        Codes oldOfNew = Codes.allocate(Integer.BYTES, values.size() + 1, scratch);
        for (IntIterator row = rows.getIntIterator(); row.hasNext(); ) {
            newOfOld.set(oldCodes.get(row.next()), 1);
        }
        newOfOld.set(Dictionary.MISSING, Dictionary.MISSING);
        int distinct = 0;
        for (int old = 1; old <= values.size(); old++) {
            if (newOfOld.get(old) != 0) {
                oldOfNew.set(distinct, old);
                newOfOld.set(old, ++distinct);
            }
        }
        Dictionary remaining = values.subset(distinct, oldOfNew::get, scratch);
        Codes codes = Codes.allocate(remaining.codeWidth(), rows.getCardinality(), scratch);
        int next = 0;
        for (IntIterator row = rows.getIntIterator(); row.hasNext(); ) {
            codes.set(next++, newOfOld.get(oldCodes.get(row.next())));
        }
        return ColumnIndexer.index(name, remaining, codes, scratch);
    }
}

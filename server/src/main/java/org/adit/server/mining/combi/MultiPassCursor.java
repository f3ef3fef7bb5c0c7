package org.adit.server.mining.combi;

import java.util.List;
import java.util.stream.IntStream;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.primitives.Axis;
import org.adit.protocol.primitives.CellCursor;
import org.adit.protocol.primitives.CellScan;
import org.adit.protocol.primitives.Grouping;
import org.adit.protocol.primitives.Primitives;
import org.jspecify.annotations.Nullable;

/**
 * Reads the cells of a combination that does not fit in memory, by scanning the rows several times. Each scan gives the
 * lowest cells that are left. The next scan skips the rows that lie before the last cell on the first axis.
 */
final class MultiPassCursor implements CellCursor {
    private final Primitives data;
    private final CellScan scan;
    private final Grouping grouping;
    private final Runnable onScan;
    private CellCursor part;
    private int read;

    MultiPassCursor(Primitives data, CellScan scan, Grouping grouping, CellCursor first, Runnable onScan) {
        this.data = data;
        this.scan = scan;
        this.grouping = grouping;
        this.part = first;
        this.onScan = onScan;
    }

    @Override
    public boolean next() {
        if (read == grouping.limit()) {
            List<Integer> last = IntStream.range(0, grouping.axes().size())
                    .mapToObj(part::group)
                    .toList();
            Axis leading = scan.axes().get(grouping.axes().getFirst());
            CellScan rest = last.getFirst() == 0
                    ? scan
                    : scan.within(Condition.of(leading.column(), Operator.AT_LEAST, leading.start(last.getFirst())));
            part = data.cells(rest, List.of(new Grouping(grouping.axes(), grouping.method(), last, grouping.limit())))
                    .getFirst();
            onScan.run();
            read = 0;
        }
        boolean more = part.next();
        read += more ? 1 : 0;
        return more;
    }

    @Override
    public int group(int position) {
        return part.group(position);
    }

    @Override
    public long count() {
        return part.count();
    }

    @Override
    public @Nullable Summary summary() {
        return part.summary();
    }
}

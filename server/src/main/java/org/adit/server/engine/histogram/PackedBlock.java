package org.adit.server.engine.histogram;

import java.util.HashMap;
import java.util.Map;
import org.adit.server.engine.table.Block;
import org.adit.server.engine.table.Workspace;

/** The combined packs of the block that one thread is counting. Each is written when a scan first needs it. */
final class PackedBlock {
    private final Workspace workspace = Workspace.ofThisThread();
    private final Map<ColumnPack, Long> written = new HashMap<>();
    private int current = -1;

    long addressOf(ColumnPack pack, Block block) {
        if (!pack.isCombined()) {
            return block.addressIn(
                    pack.members().getFirst().segment(block.segment()).bins());
        }
        if (current != block.index()) {
            current = block.index();
            written.clear();
        }
        Long known = written.get(pack);
        if (known != null) {
            return known;
        }
        long address = workspace.packAddress(written.size());
        pack.write(block, address);
        written.put(pack, address);
        return address;
    }
}

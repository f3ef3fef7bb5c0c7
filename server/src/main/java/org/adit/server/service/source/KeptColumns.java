package org.adit.server.service.source;

import java.util.LinkedHashMap;
import java.util.SequencedMap;
import java.util.function.Supplier;
import org.adit.server.ingest.derive.ComputedColumn;
import org.adit.server.storage.Table;

/** The columns last computed for one version of a table, for the next command that needs them. Any thread may call. */
final class KeptColumns implements Table.Attached {
    private static final int MAX_KEPT = 32;
    private final SequencedMap<String, ComputedColumn> byDefinition = new LinkedHashMap<>(16, 0.75f, true);

    /** The caller closes the column. */
    ComputedColumn get(String definition, Supplier<ComputedColumn> computation) {
        synchronized (this) {
            ComputedColumn kept = byDefinition.get(definition);
            if (kept != null) {
                return kept.retain();
            }
        }
        ComputedColumn computed = computation.get();
        synchronized (this) {
            if (byDefinition.putIfAbsent(definition, computed) == null) {
                computed.retain();
            }
            if (byDefinition.size() > MAX_KEPT) {
                byDefinition.pollFirstEntry().getValue().close();
            }
        }
        return computed;
    }

    @Override
    public synchronized void release() {
        byDefinition.values().forEach(ComputedColumn::close);
        byDefinition.clear();
    }
}

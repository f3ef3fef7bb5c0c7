package org.adit.server.session;

import com.sun.management.GarbageCollectionNotificationInfo;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import javax.management.ListenerNotFoundException;
import javax.management.NotificationEmitter;
import javax.management.NotificationListener;
import javax.management.openmbean.CompositeData;

/**
 * Acts when a full collection leaves the heap nearly full. From there on the JVM would do little but collect, for
 * minutes, before it throws. Budgets keep the heap below that; this is for what they do not foresee.
 */
final class HeapGuard implements AutoCloseable {
    private static final double FULL = 0.85;
    private final List<NotificationEmitter> collectors = ManagementFactory.getGarbageCollectorMXBeans().stream()
            .filter(NotificationEmitter.class::isInstance)
            .map(NotificationEmitter.class::cast)
            .toList();
    private final NotificationListener listener;
    private volatile Map<String, Long> pastCollections = Map.of();

    HeapGuard(Runnable relief) {
        Set<String> heap = ManagementFactory.getMemoryPoolMXBeans().stream()
                .filter(pool -> pool.getType() == MemoryType.HEAP)
                .map(MemoryPoolMXBean::getName)
                .collect(Collectors.toSet());
        listener = (notification, handback) -> {
            if (notification.getUserData() instanceof CompositeData data
                    && leftFull(GarbageCollectionNotificationInfo.from(data), heap)) {
                relief.run();
            }
        };
        collectors.forEach(collector -> collector.addNotificationListener(listener, null, null));
    }

    /** Notices arrive late on a full heap. Those from before a statement freed its memory would stop others for nothing. */
    void forgetPastCollections() {
        pastCollections = ManagementFactory.getGarbageCollectorMXBeans().stream()
                .collect(Collectors.toMap(GarbageCollectorMXBean::getName, GarbageCollectorMXBean::getCollectionCount));
    }

    private boolean leftFull(GarbageCollectionNotificationInfo collection, Set<String> heap) {
        return collection.getGcAction().contains("major")
                && collection.getGcInfo().getId() > pastCollections.getOrDefault(collection.getGcName(), 0L)
                && collection.getGcInfo().getMemoryUsageAfterGc().entrySet().stream()
                                .filter(pool -> heap.contains(pool.getKey()))
                                .mapToLong(pool -> pool.getValue().getUsed())
                                .sum()
                        > FULL * Runtime.getRuntime().maxMemory();
    }

    @Override
    public void close() {
        for (NotificationEmitter collector : collectors) {
            try {
                collector.removeNotificationListener(listener);
            } catch (ListenerNotFoundException closedAlready) {
                // Closing twice is harmless.
            }
        }
    }
}

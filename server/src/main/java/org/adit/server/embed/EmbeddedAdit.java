package org.adit.server.embed;

import java.nio.file.Path;
import java.util.List;
import org.adit.protocol.Limits;
import org.adit.protocol.Reporter;
import org.adit.protocol.api.Adit;
import org.adit.protocol.api.FoundRule;
import org.adit.protocol.api.Request;
import org.adit.protocol.api.RuleQuery;
import org.adit.protocol.api.Snapshot;
import org.adit.protocol.primitives.Primitives;
import org.adit.protocol.result.Result;
import org.adit.server.runtime.MemoryBudget;
import org.adit.server.service.PreparedVerb;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.verb.Context;
import org.adit.server.session.Host;
import org.adit.server.storage.Disk;
import org.adit.server.storage.TableName;

/**
 * The engine in this process, on a data folder. The JVM needs {@code --add-opens
 * java.base/jdk.internal.misc=ALL-UNNAMED}.
 */
public final class EmbeddedAdit implements Adit {
    private final Host host;

    private EmbeddedAdit(Host host) {
        this.host = host;
    }

    /** Uses every core, and as much working memory as the heap may hold. */
    public static EmbeddedAdit open(Path dataFolder) {
        return open(
                dataFolder,
                Runtime.getRuntime().availableProcessors(),
                MemoryBudget.standard().bytes());
    }

    public static EmbeddedAdit open(Path dataFolder, int threads, long memoryBytes) {
        Arguments.inRange("threads", threads, 1, Limits.MAX_THREADS);
        Arguments.inRange("memoryBytes", memoryBytes, Limits.MIN_MEMORY_BYTES, Long.MAX_VALUE);
        if (!Object.class.getModule().isExported("jdk.internal.misc", EmbeddedAdit.class.getModule())) {
            throw Arguments.bad(
                    "Adit cannot reach raw memory; start Java with --add-opens java.base/jdk.internal.misc=ALL-UNNAMED");
        }
        return new EmbeddedAdit(Host.embedded(
                dataFolder,
                threads,
                new MemoryBudget(memoryBytes),
                Disk.LOCAL,
                Path.of(System.getProperty("java.io.tmpdir"))));
    }

    /**
     * Runs the beam search in this process over any primitives. Over a client's snapshot this is the two-level
     * architecture of Holsheimer and Kersten: the server only counts.
     */
    public static List<FoundRule> searchRules(Primitives data, RuleQuery query) {
        return FoundRule.allOf(PreparedVerb.searchRules(data, query, Reporter.SILENT));
    }

    @Override
    public Result run(Request request, Reporter reporter) {
        Context context = host.context(reporter);
        try {
            return PreparedVerb.of(request).run(context).inMemory();
        } finally {
            context.resources().close();
        }
    }

    @Override
    public Snapshot open(String table) {
        Context context = host.context(Reporter.SILENT);
        // A snapshot may be held for long, and its share of the memory only sizes its passes.
        context.resources().close();
        return context.engine(context.data().open(new TableName(table)));
    }

    @Override
    public void close() {
        host.close();
    }
}

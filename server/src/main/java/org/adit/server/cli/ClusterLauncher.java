package org.adit.server.cli;

import java.util.function.Consumer;
import org.adit.server.service.verb.Cluster;

/** Makes a command line run its verbs on a cluster. The annotated fields of an instance are further options. */
public interface ClusterLauncher {
    /** What the user types instead of adit. */
    String command();

    /** What has to be stopped afterwards goes to {@code onEnd}. */
    Cluster start(Consumer<Runnable> onEnd);
}

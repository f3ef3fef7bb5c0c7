package org.adit.server.service.verb;

import java.util.List;
import java.util.Map;
import org.adit.protocol.result.Result;

/** A verb with its options filled in. An instance runs once. */
public interface Verb {
    /** The kinds of work that a server queues apart, so that none waits behind another. */
    enum Effort {
        SHORT,
        SEARCH,
        BULK
    }

    Result run(Context context);

    default Effort effort() {
        return Effort.SHORT;
    }

    /** Whether the arguments may name files. */
    default boolean readsFile() {
        return false;
    }

    /** The position of the first argument that may. */
    default int firstSource() {
        return 0;
    }

    /** Whether they must, because a stored table will not do. */
    default boolean needsFile() {
        return false;
    }

    /** Whether the rows are a data set rather than a report, and so are best printed as CSV. */
    default boolean producesData() {
        return false;
    }

    /** Hears that a person will read the result as a table, and returns the options that it has given itself for that. */
    default Map<String, Object> adaptToTerminal() {
        return Map.of();
    }

    /** The same for a result that goes into an HTML report. */
    default Map<String, Object> adaptToReport() {
        return Map.of();
    }

    /** The files or tables that options name. */
    default List<String> otherSources() {
        return List.of();
    }

    /** The file for each of the result's documents. Only the command line writes them, on its own machine. */
    default Map<String, String> documentFiles() {
        return Map.of();
    }
}

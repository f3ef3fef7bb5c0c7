package org.adit.server.service.verb;

import java.util.List;
import java.util.Map;
import org.adit.protocol.result.Result;
import org.adit.server.service.query.Query;

/**
 * A command that every front end can run. It has no state, so one instance serves all threads.
 *
 * @param <Q> what the user asks
 * @param <F> what the verb finds, before any of it is worded. Rows that are too many to hold are computed as they are read.
 */
public interface Verb<Q extends Record & Query, F> {
    /** The kinds of work that a server queues apart, so that none waits behind another. */
    enum Effort {
        SHORT,
        SEARCH,
        BULK
    }

    Usage usage();

    Class<Q> queryType();

    /** Does the work, for a query that has passed its {@link Query#check}. */
    F run(Q query, Context context);

    /** Gives the findings their fields and their wording. */
    Result report(F findings);

    /** Runs and reports. A verb overrides this only to serve a repeated question from the cache of whole answers. */
    default Result answer(Q query, Context context) {
        return report(run(query, context));
    }

    default Effort effort(Q query) {
        return Effort.SHORT;
    }

    /** Whether the arguments may name files. */
    default boolean readsFile() {
        return false;
    }

    /** The position of the first argument that may name a file. */
    default int firstSource() {
        return 0;
    }

    /** Whether the arguments must name files, because a stored table will not do. */
    default boolean needsFile() {
        return false;
    }

    /** Whether the rows are a data set rather than a report, and so are best printed as CSV. */
    default boolean producesData(Q query) {
        return false;
    }

    /** The options to add to the request if a person will read the result as a table. */
    default Map<String, Object> optionsForTerminal(Q query) {
        return Map.of();
    }

    /** The options to add to the request if the result goes into an HTML report. */
    default Map<String, Object> optionsForHtml() {
        return Map.of();
    }

    /** The files or tables that options name. */
    default List<String> otherSources(Q query) {
        return List.of();
    }

    /** The file for each of the result's documents. Only the command line writes them, on its own machine. */
    default Map<String, String> documentFiles(Q query) {
        return Map.of();
    }
}

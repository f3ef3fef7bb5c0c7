package org.adit.server.web;

import java.util.Optional;
import org.adit.protocol.api.Request;

/** For a server that will soon be gone, says how to get the same answer without it. The page shows that command. */
@FunctionalInterface
public interface ServerlessRequests {
    ServerlessRequests NONE = request -> Optional.empty();

    /** Empty if the request needs the server. */
    Optional<Request> of(Request request);
}

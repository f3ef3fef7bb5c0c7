package org.adit.server.service.verb;

import java.util.ArrayList;
import java.util.List;
import org.adit.server.storage.Table;

/** The tables and the running searches of a command. Its front end closes them once the result's rows have been read. */
public final class ResourceScope implements AutoCloseable {
    private final List<Runnable> releases = new ArrayList<>();

    public Table keep(Table table) {
        onClose(table::close);
        return table;
    }

    public void onClose(Runnable release) {
        releases.add(release);
    }

    /** Releases in reverse order, so that a search has ended before the table that it reads is closed. */
    @Override
    public void close() {
        while (!releases.isEmpty()) {
            try {
                releases.removeLast().run();
            } catch (RuntimeException | Error failure) {
                close();
                throw failure;
            }
        }
    }
}

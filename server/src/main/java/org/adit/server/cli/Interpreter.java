package org.adit.server.cli;

import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.adit.client.AditClient;
import org.adit.protocol.Reporter;
import org.adit.protocol.result.Result;
import org.adit.protocol.result.Rows;
import org.adit.protocol.wire.Expression;
import org.adit.protocol.wire.Statement;
import org.adit.server.runtime.Cancellation;
import org.adit.server.service.Resources;
import org.adit.server.service.Verbs;
import org.adit.server.service.verb.FileSource;
import org.adit.server.session.Host;
import org.adit.server.session.Session;

/** Runs statements on a server or in this process. One thread calls, except for {@link #cancel}. */
interface Interpreter extends AutoCloseable {
    <T> T execute(Statement statement, Reporter reporter, Function<Result, T> reader);

    void cancel();

    @Override
    void close();

    static Interpreter open(Program.Invoked invoked, OutputOptions options) {
        Resources resources = invoked.resources();
        Console console = invoked.console();
        return options.connect(console, invoked.common())
                .<Interpreter>map(Remote::new)
                .orElseGet(() -> new Embedded(Host.embedded(
                        invoked.common().dataFolder(console),
                        resources.threads(),
                        resources.budget(),
                        invoked.disk(),
                        console.temporaryFolder())));
    }

    /** As on the command line, a verb's file is uploaded if it is here. */
    record Remote(AditClient client) implements Interpreter {
        @Override
        public <T> T execute(Statement statement, Reporter reporter, Function<Result, T> reader) {
            if (statement.expression() instanceof Expression.Call call
                    && Verbs.names().contains(call.function())) {
                List<String> names = call.arguments().stream()
                        .map(argument ->
                                argument instanceof Expression.Literal name ? String.valueOf(name.value()) : "")
                        .toList();
                Uploads.send(
                        Verbs.named(call.function()),
                        names,
                        List.of(),
                        FileSource.local(InputStream.nullInputStream(), Map.of()),
                        client,
                        reporter);
            }
            return client.execute(statement.toString(), reporter, reader);
        }

        @Override
        public void cancel() {
            client.cancel();
        }

        @Override
        public void close() {
            client.close();
        }
    }

    final class Embedded implements Interpreter {
        private final Host host;
        private final Session session;
        private volatile Cancellation current = new Cancellation();

        Embedded(Host host) {
            this.host = host;
            this.session = host.openSession();
        }

        @Override
        public <T> T execute(Statement statement, Reporter reporter, Function<Result, T> reader) {
            Cancellation cancellation = new Cancellation();
            current = cancellation;
            return session.execute(
                    statement,
                    cancellation,
                    reporter,
                    result -> reader.apply(result.withRows(Rows.map(result.rows(), row -> {
                        cancellation.check();
                        return row;
                    }))));
        }

        @Override
        public void cancel() {
            current.cancel("cancelled");
        }

        @Override
        public void close() {
            session.close();
            host.close();
        }
    }
}

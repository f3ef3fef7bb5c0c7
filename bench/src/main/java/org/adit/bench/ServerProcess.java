package org.adit.bench;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.adit.client.AditClient;

/** {@code adit serve} in a process of its own, on a free loopback port. */
final class ServerProcess implements AutoCloseable {
    /** Long enough for the cache to open in the background. */
    private static final Duration SETTLING = Duration.ofSeconds(4);

    final int port;
    final String page;

    private final Process process;

    ServerProcess(Bench bench) throws IOException, InterruptedException {
        this(bench.adit(List.of("-Xmx1g"), "serve", "--port", "0"));
    }

    ServerProcess(List<String> command) throws IOException, InterruptedException {
        process = new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        String line = requireNonNull(process.inputReader().readLine(), "the server did not start");
        port = Integer.parseInt(line.substring(line.lastIndexOf(':') + 1));
        page = requireNonNull(process.inputReader().readLine()).replaceFirst(".* ", "");
        Thread.sleep(SETTLING);
    }

    AditClient connect() {
        return AditClient.connect("127.0.0.1", port);
    }

    ResidentMemory residentMemory() {
        return ResidentMemory.of(process.toHandle());
    }

    /** The heap that is in use after a full collection. */
    long liveHeapBytes() throws IOException {
        String jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd").toString();
        new ProcessBuilder(jcmd, Long.toString(process.pid()), "GC.run")
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start()
                .onExit()
                .join();
        try (AditClient client = connect()) {
            return requireNonNull(client.stats().get("memory_heap_bytes"));
        }
    }

    @Override
    public void close() {
        process.destroy();
        process.onExit().join();
    }
}

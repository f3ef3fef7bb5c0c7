package org.adit.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;

/** A process that has run to its end: its time and output, and the memory that it took. */
record ProcessRun(Timing<String> timing, ResidentMemory memory) {
    static ProcessRun of(ProcessBuilder command) {
        return ofLast(List.of(command));
    }

    /** Each command reads the output of the one before it. */
    static ProcessRun ofLast(List<ProcessBuilder> pipeline) {
        try {
            long start = System.nanoTime();
            Process process = ProcessBuilder.startPipeline(pipeline).getLast();
            FutureTask<ResidentMemory> peak = new FutureTask<>(() -> ResidentMemory.peakOf(process.toHandle()));
            Thread.ofVirtual().start(peak);
            String output = outputOf(process, pipeline.getLast());
            return new ProcessRun(new Timing<>((System.nanoTime() - start) / 1e6, output), peak.get());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException | ExecutionException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Runs a command without watching its memory, for one that is so short that the readings would show in its time. */
    static String outputOf(ProcessBuilder command) {
        try {
            return outputOf(command.start(), command);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String outputOf(Process process, ProcessBuilder command) throws IOException {
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        if (process.onExit().join().exitValue() != 0) {
            throw new IllegalStateException("failed: " + command.command());
        }
        return output;
    }
}

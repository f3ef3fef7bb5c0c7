package org.adit.bench;

import java.nio.file.Path;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Quoting;

/** DuckDB's command line, which starts anew for each script. */
record DuckCommand(String program, int threads) {
    /** Returns the rows of its queries as CSV. */
    String run(String script) {
        return ProcessRun.outputOf(new ProcessBuilder(
                program,
                "-csv",
                "-noheader",
                "-c",
                "SET threads = " + threads + "; SET autoinstall_known_extensions = false; " + script));
    }

    static String literal(Path file) {
        return Quoting.literal(Value.of(file.toString()));
    }
}

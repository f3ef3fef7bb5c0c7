package org.adit.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.CharacterCodingException;
import java.util.Map;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.server.ingest.source.Input;
import org.adit.server.ingest.text.TextInput;
import org.adit.server.service.Resources;
import org.adit.server.service.verb.FileSource;
import org.adit.server.service.verb.Usage;
import org.adit.server.storage.IoFailure;
import picocli.CommandLine.Parameters;

final class RunProgram implements Program {
    @Parameters(
            index = "0",
            paramLabel = "SCRIPT",
            description = "A UTF-8 file with a statement on each line, or - for standard input.")
    private String script = "";

    private final OutputOptions options = new OutputOptions();

    @Override
    public Usage usage() {
        return Usage.of(
                "run", "Run a script of statements, and stop at its first error.", "adit run examples/zoom.txt");
    }

    @Override
    public void declareOptions(CommandParser parser) {
        parser.addFields(this).addRecord(Resources.class).addFields(options);
    }

    @Override
    public void run(Invoked invoked) {
        try (Input input = FileSource.local(invoked.console().input(), Map.of()).open(script);
                Interpreter interpreter = Interpreter.open(invoked, options)) {
            StatementPrinter printer = new StatementPrinter(interpreter, invoked, options);
            BufferedReader lines = new BufferedReader(new InputStreamReader(
                    TextInput.open(script, input.bytes(), null).bytes(), UTF_8.newDecoder()));
            for (int number = 1; ; number++) {
                String line = lines.readLine();
                if (line == null) {
                    return;
                }
                try {
                    printer.run(line);
                } catch (AditException e) {
                    throw new AditException(e.code(), input.name() + ": line " + number + ": " + e.getMessage(), e);
                }
            }
        } catch (CharacterCodingException e) {
            throw new AditException(
                    ErrorCode.BAD_INPUT, FileSource.label(script) + " is not UTF-8; save it in that encoding", e);
        } catch (IOException e) {
            throw IoFailure.of("read", script, e);
        }
    }
}

package org.adit.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.server.service.Resources;
import org.adit.server.service.verb.Usage;
import org.jline.reader.Candidate;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.UserInterruptException;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;

final class ShellProgram implements Program {

    private final OutputOptions options = new OutputOptions();

    @Override
    public Usage usage() {
        return Usage.of(
                "shell", "Type statements, with history and completion.", "adit shell --connect localhost:7273");
    }

    @Override
    public void declareOptions(CommandParser parser) {
        parser.addRecord(Resources.class).addFields(options);
    }

    @Override
    public void run(Invoked invoked) throws IOException {
        try (Interpreter interpreter = Interpreter.open(invoked, options)) {
            StatementPrinter printer = new StatementPrinter(interpreter, invoked, options);
            if (invoked.console().isInteractive()) {
                converse(printer);
            } else {
                BufferedReader lines = new BufferedReader(
                        new InputStreamReader(invoked.console().input(), UTF_8));
                String line = lines.readLine();
                while (line != null && answer(line, printer)) {
                    line = lines.readLine();
                }
            }
        }
    }

    private static void converse(StatementPrinter printer) throws IOException {
        try (Terminal terminal = TerminalBuilder.builder().system(true).build()) {
            terminal.handle(Terminal.Signal.INT, signal -> printer.interpreter().cancel());
            LineReader reader = reader(terminal, printer);
            terminal.writer().println("Type help for the functions, Tab to complete, and exit or Ctrl-D to leave.");
            for (boolean more = true; more; ) {
                try {
                    more = answer(reader.readLine("adit> "), printer);
                } catch (UserInterruptException lineDropped) {
                    // Ctrl-C at the prompt starts a new line.
                } catch (EndOfFileException end) {
                    more = false;
                }
            }
        }
    }

    private static LineReader reader(Terminal terminal, StatementPrinter printer) {

        Completions completions = new Completions(printer.interpreter());
        LineReaderBuilder builder = LineReaderBuilder.builder()
                .terminal(terminal)
                .parser((line, cursor, context) -> TypedLine.of(line, cursor))
                .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
                .variable(LineReader.HISTORY_IGNORE, "*auth*:*[pP]assword=*")
                .completer((reader, line, candidates) -> completions
                        .after(TypedLine.of(line.line(), line.cursor()).beforeWord())
                        .forEach(word -> candidates.add(new Candidate(word, word, null, null, null, null, false))));
        printer.invoked()
                .console()
                .folder("HOME")
                .ifPresent(home -> builder.variable(LineReader.HISTORY_FILE, home.resolve(".adit_history")));
        return builder.build();
    }

    /** Returns whether to go on. */
    private static boolean answer(String line, StatementPrinter printer) {
        if (line.strip().matches("(exit|quit);?")) {
            return false;
        }
        try {
            printer.run(line);
        } catch (AditException e) {
            if (e.code() == ErrorCode.CONNECTION) {
                throw e;
            }
            printer.invoked().reporter().endStage();
            printer.invoked().reporter().error(String.valueOf(e.getMessage()));
        }
        return true;
    }
}

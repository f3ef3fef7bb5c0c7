package org.adit.server.cli;

import java.io.IOException;
import org.adit.server.service.verb.Usage;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

final class CompletionProgram implements Program {
    @Override
    public Usage usage() {
        return Usage.of(
                "completion",
                "Print a script that completes verbs and options in bash and zsh.",
                "adit completion > ~/.local/share/bash-completion/completions/adit");
    }

    @Override
    public void declareOptions(CommandParser parser) {}

    @Override
    public void run(Invoked invoked) throws IOException {
        CommandLine adit = new CommandLine(CommandSpec.create().name("adit"));
        Program.create()
                .forEach(program -> adit.addSubcommand(
                        program.usage().name(),
                        program.parser(new CommonOptions()).model()));
        invoked.output().write(AutoComplete.bash("adit", adit));
    }
}

package org.adit.server.cli;

import java.io.IOException;
import java.util.List;
import org.adit.server.service.Verbs;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;

@Command(
        name = "completion",
        header = "Print a script that completes verbs and options in bash and zsh.",
        footer = {"%nExample:", "  adit completion > ~/.local/share/bash-completion/completions/adit"})
final class CompletionProgram implements Program {
    @Override
    public List<Object> mixins() {
        return List.of();
    }

    @Override
    public void run(Invoked invoked) throws IOException {
        CommandLine adit = new CommandLine(CommandSpec.create().name("adit"));
        Program.create()
                .forEach(program -> adit.addSubcommand(
                        Verbs.nameOf(program.command()),
                        program.parser(new CommonOptions()).model()));
        invoked.output().write(AutoComplete.bash("adit", adit));
    }
}

package org.adit.server.cli;

import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.adit.protocol.Wording;
import org.adit.server.command.Arguments;
import org.adit.server.command.Verb;
import org.adit.server.command.Verbs;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;

/** Parses a verb's arguments and writes its help, both from the annotations on its class. */
final class Usage {
    private static final int HELP_WIDTH = 100;

    private final String name;
    private final CommandLine parser;

    Usage(Verb verb, CommonOptions common) {
        name = Verbs.nameOf(verb);
        parser = new CommandLine(verb)
                .addMixin("common", common)
                .setCommandName("adit " + name)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setOverwrittenOptionsAllowed(false)
                .setUsageHelpWidth(HELP_WIDTH);
        parser.getCommandSpec()
                .interpolateVariables(false)
                .usageMessage()
                .sortOptions(false)
                .synopsisHeading("%nUsage: ")
                .parameterListHeading("%n");
    }

    static Verb verbNamed(String name) {
        List<Verb> verbs = Verbs.create();
        List<String> names = verbs.stream().map(Verbs::nameOf).toList();
        if (!names.contains(name)) {
            String remedy = Wording.nearest(name, names)
                    .map(nearest -> "did you mean " + nearest + "?")
                    .orElse("start with one of " + String.join(", ", names));
            throw Arguments.bad("there is no verb " + Wording.shorten(name) + "; " + remedy);
        }
        return verbs.get(names.indexOf(name));
    }

    static String overview() {
        StringBuilder text = new StringBuilder(
                "Adit finds the parts of a table that behave differently.\n\nUsage: adit VERB [SOURCE] [options]\n\n");
        for (Verb verb : Verbs.create()) {
            text.append(String.format(
                    Locale.ROOT,
                    "  %-10s%s\n",
                    Verbs.nameOf(verb),
                    verb.getClass().getAnnotation(Command.class).header()[0]));
        }
        return text
                + "\nExample:\n  adit rules examples/insurance.csv --target accident=yes\n\nEach verb explains its options: adit VERB --help\n";
    }

    String help() {
        StringJoiner synopsis = new StringJoiner(" ").add("adit " + name);
        parser.getCommandSpec().positionalParameters().forEach(parameter -> synopsis.add(parameter.paramLabel()));
        parser.getCommandSpec().options().stream()
                .filter(OptionSpec::required)
                .forEach(option -> synopsis.add(label(option) + " " + option.paramLabel()));
        parser.getCommandSpec()
                .usageMessage()
                .customSynopsis(synopsis.add("[options]").toString());
        return parser.setSeparator(" ").getUsageMessage(CommandLine.Help.Ansi.OFF);
    }

    void parse(List<String> arguments) {
        try {
            parser.parseArgs(arguments.toArray(String[]::new));
        } catch (ParameterException e) {
            throw Arguments.bad(explain(e, arguments));
        }
    }

    private String explain(ParameterException failure, List<String> arguments) {
        String seeHelp = "; see adit " + name + " --help";
        // A misspelt required option would otherwise be reported as absent.
        List<String> known = parser.getCommandSpec().options().stream()
                .flatMap(option -> Stream.of(option.names()))
                .toList();
        for (String argument : arguments) {
            String option = argument.replaceFirst("=.*", "");
            if (option.matches("--\\p{L}.*") && !known.contains(option)) {
                return name + " has no option " + Wording.shorten(option)
                        + Wording.nearest(
                                        option.substring(2),
                                        known.stream()
                                                .map(other -> other.replaceFirst("^-+", ""))
                                                .toList())
                                .map(nearest -> "; did you mean --" + nearest + "?")
                                .orElse(seeHelp);
            }
        }
        ArgSpec spec = failure.getArgSpec();
        if (spec != null
                && failure.getValue() != null
                && (spec.type().isEnum() || spec.type() == int.class || spec.type() == long.class)) {
            String expected = spec.type().isEnum()
                    ? "one of " + String.join(", ", spec.completionCandidates()).toLowerCase(Locale.ROOT)
                    : "a whole number within its range";
            return label(spec) + " must be " + expected + ", not '" + Wording.shorten(failure.getValue()) + "'"
                    + seeHelp;
        }
        if (failure instanceof CommandLine.MissingParameterException absent) {
            return absent.getMissing().stream()
                    .map(missing -> missing.isOption() ? label(missing) + " " + missing.paramLabel() : label(missing))
                    .collect(Collectors.joining(" and ", name + " needs ", seeHelp));
        }
        if (failure instanceof CommandLine.UnmatchedArgumentException surplus) {
            return name + " does not take '"
                    + Wording.shorten(surplus.getUnmatched().getFirst())
                    + "'; put quotes around a value with spaces, or see adit " + name + " --help";
        }
        return failure.getMessage() + seeHelp;
    }

    private static String label(ArgSpec spec) {
        return spec instanceof OptionSpec option ? option.longestName() : spec.paramLabel();
    }
}

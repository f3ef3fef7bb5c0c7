package org.adit.server.service;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.adit.protocol.Wording;
import org.adit.protocol.api.Request;
import org.adit.server.ingest.source.Database;
import org.adit.server.service.query.Arguments;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/** Parses a verb's arguments and writes its help, both from the annotations on its class. */
public final class VerbParser {
    private static final int HELP_WIDTH = 100;
    private static final Set<Class<?>> WHOLE_NUMBERS = Set.of(int.class, Integer.class, long.class, Long.class);

    private final String name;
    private final CommandLine parser;
    private boolean readsRequest;

    /** The command has a {@code Command} annotation, and the mixins hold further options. */
    public VerbParser(Object command, Object... mixins) {
        name = Verbs.nameOf(command);
        parser = new CommandLine(command);
        Stream.of(mixins).forEach(mixin -> parser.addMixin(mixin.getClass().getSimpleName(), mixin));
        parser.setCommandName("adit " + name)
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

    public CommandLine model() {
        return parser;
    }

    /** The verb as a statement calls it. */
    public String usageAsFunction() {
        StringJoiner usage = new StringJoiner(", ", name + "(", ")");
        parser.getCommandSpec()
                .positionalParameters()
                .forEach(parameter -> usage.add(parameter.paramLabel().toLowerCase(Locale.ROOT)));
        parser.getCommandSpec().options().stream()
                .filter(OptionSpec::required)
                .forEach(option -> usage.add(asArgument(option)));
        return usage.add("...").toString();
    }

    /** Each option as a named argument, with its purpose. */
    public Map<String, String> optionsAsArguments() {
        Map<String, String> purposes = new LinkedHashMap<>();
        parser.getCommandSpec().options().stream()
                .sorted(Comparator.comparingInt(OptionSpec::order))
                .forEach(option -> purposes.put(asArgument(option), option.description()[0]));
        return purposes;
    }

    private static String asArgument(OptionSpec option) {
        return asName(option.longestName()) + ": " + (option.typeInfo().isBoolean() ? "true" : option.paramLabel());
    }

    public String help() {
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

    /** The help without what only one machine does. The parser is of no use afterwards. */
    public String helpOnCluster() {
        CommandSpec command = parser.getCommandSpec();
        Stream.of("--query", "--connect", "--tls", "--tls-ca")
                .flatMap(option -> Stream.ofNullable(command.findOption(option)))
                .forEach(command::remove);
        PositionalParamSpec source = command.positionalParameters().getFirst();
        command.remove(source)
                .addPositional(source.toBuilder()
                        .description("Files, folders or patterns that every executor can read.")
                        .build());
        return help();
    }

    /** Fills in the options from a command line, and returns it as a request without the options of the given mixins. */
    public Request parse(List<String> arguments, Set<Class<?>> local) {
        ParseResult parsed;
        arguments.stream().filter(Database::isAddress).forEach(Database::refusePassword);
        try {
            parsed = parser.parseArgs(arguments.toArray(String[]::new));
        } catch (ParameterException e) {
            throw Arguments.bad(explain(e, arguments));
        }
        Set<String> leftOut = new HashSet<>();
        parser.getCommandSpec().mixins().values().stream()
                .filter(mixin -> local.contains(mixin.userObject().getClass()))
                .forEach(mixin -> leftOut.addAll(mixin.optionsMap().keySet()));
        Map<String, Object> options = new LinkedHashMap<>();
        for (OptionSpec option : parsed.matchedOptionsSet()) {
            if (!leftOut.contains(option.longestName())) {
                options.put(
                        option.longestName().substring(2),
                        option.typeInfo().isBoolean() ? option.<Object>getValue() : option.originalStringValues());
            }
        }
        return new Request(
                name,
                parsed.matchedPositionals().stream()
                        .distinct()
                        .flatMap(positional -> positional.originalStringValues().stream())
                        .toList(),
                options,
                null);
    }

    /** Fills in the options from a request. No value in it can be taken for an option. */
    void parse(Request request) {
        List<String> arguments = new ArrayList<>();
        request.options().forEach((option, value) -> {
            String flag = "--" + option.replace('_', '-');
            OptionSpec known = parser.getCommandSpec().findOption(flag);
            if (value instanceof Boolean on && known != null && known.typeInfo().isBoolean()) {
                arguments.addAll(on ? List.of(flag) : List.of());
            } else {
                (value instanceof List<?> values ? values : List.of(value))
                        .forEach(item -> arguments.add(flag + "=" + item));
            }
        });
        arguments.add("--");
        arguments.addAll(request.arguments());
        readsRequest = true;
        parser.setAllowOptionsAsOptionParameters(true);
        parse(arguments, Set.of());
    }

    private String explain(ParameterException failure, List<String> arguments) {
        String seeHelp = "; " + helpFor();
        // A misspelt required option would otherwise be reported as absent.
        List<String> known = parser.getCommandSpec().options().stream()
                .flatMap(option -> Stream.of(option.names()))
                .toList();
        for (String argument : arguments) {
            String option = argument.replaceFirst("=.*", "");
            if (option.matches("--\\p{L}.*") && !known.contains(option)) {
                return name + " has no option " + Wording.shorten(spelt(option))
                        + Wording.nearest(
                                        option.substring(2),
                                        known.stream()
                                                .map(other -> other.replaceFirst("^-+", ""))
                                                .toList())
                                .map(nearest -> "; did you mean " + spelt("--" + nearest) + "?")
                                .orElse(seeHelp);
            }
        }
        ArgSpec spec = failure.getArgSpec();
        if (spec != null
                && failure.getValue() != null
                && (spec.type().isEnum() || WHOLE_NUMBERS.contains(spec.type()))) {
            String expected = spec.type().isEnum()
                    ? "one of " + String.join(", ", spec.completionCandidates()).toLowerCase(Locale.ROOT)
                    : "a whole number within its range";
            return label(spec) + " must be " + expected + ", not '" + Wording.shorten(failure.getValue()) + "'"
                    + seeHelp;
        }
        if (failure instanceof CommandLine.MissingParameterException absent) {
            return absent.getMissing().stream()
                    .map(missing -> missing.isOption()
                            ? label(missing) + (readsRequest ? ": " : " ") + missing.paramLabel()
                            : label(missing))
                    .collect(Collectors.joining(" and ", name + " needs ", seeHelp));
        }
        if (failure instanceof CommandLine.UnmatchedArgumentException surplus) {
            return name + " does not take '"
                    + Wording.shorten(surplus.getUnmatched().getFirst())
                    + "'; put quotes around a value with spaces, or " + helpFor();
        }
        return failure.getMessage() + seeHelp;
    }

    private String helpFor() {
        return readsRequest ? "see help(" + name + ")" : "see adit " + name + " --help";
    }

    /** An option as the user has to write it. */
    private String spelt(String flag) {
        return readsRequest ? asName(flag) : flag;
    }

    private static String asName(String flag) {
        return flag.substring(2).replace('-', '_');
    }

    private String label(ArgSpec spec) {
        return spec instanceof OptionSpec option ? spelt(option.longestName()) : spec.paramLabel();
    }
}

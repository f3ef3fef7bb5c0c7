package org.adit.server.cli;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.adit.protocol.AditException;
import org.adit.protocol.api.Request;
import org.adit.server.ingest.source.Database;
import org.adit.server.service.query.QueryParameter;
import org.adit.server.service.query.QuerySchema;
import org.adit.server.service.query.UsageErrors;
import org.adit.server.service.verb.Usage;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/**
 * Parses one command line and writes its help. A command has two kinds of parameters. Those of query records become a
 * request, which can run here or on a server. Those that only the command line has are fields with picocli's own
 * annotations, which parsing fills in.
 */
final class CommandParser {
    private static final int HELP_WIDTH = 100;
    private static final Set<Class<?>> WHOLE_NUMBERS = Set.of(int.class, Integer.class, long.class, Long.class);

    static {
        // picocli would open every jar to look for Groovy, and load classes for types that no option has.
        System.setProperty("picocli.disable.closures", "true");
        System.setProperty("picocli.converters.excludes", "java\\.(sql|time)\\..*");
    }

    private final String name;
    private final CommandSpec command = CommandSpec.create();
    private final CommandLine parser = new CommandLine(command);
    private final Set<ArgSpec> ofRequest = Collections.newSetFromMap(new IdentityHashMap<>());

    CommandParser(Usage usage) {
        name = usage.name();
        parser.setCommandName("adit " + name)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setOverwrittenOptionsAllowed(false)
                .setUsageHelpWidth(HELP_WIDTH);
        command.interpolateVariables(false)
                .usageMessage()
                .header(usage.purpose())
                .footer(footer(usage))
                .sortOptions(false)
                .synopsisHeading("%nUsage: ")
                .parameterListHeading("%n");
    }

    /** picocli takes each line as a format string. */
    private static String[] footer(Usage usage) {
        List<String> lines = new ArrayList<>();
        if (!usage.note().isEmpty()) {
            lines.add("%n" + usage.note().replace("%", "%%"));
        }
        lines.add(usage.examples().size() == 1 ? "%nExample:" : "%nExamples:");
        for (String example : usage.examples()) {
            lines.add("  " + example.replace("%", "%%"));
        }
        return lines.toArray(new String[0]);
    }

    /** Adds the parameters of a query, or of a group of options. */
    CommandParser addRecord(Class<? extends Record> type) {
        for (QueryParameter parameter : QuerySchema.parametersOf(List.of(type))) {
            ArgSpec spec = parameter.isOption() ? option(parameter) : positional(parameter);
            command.add(spec);
            ofRequest.add(spec);
        }
        return this;
    }

    /** Adds the annotated fields of an object. */
    CommandParser addFields(Object holder) {
        command.addMixin(holder.getClass().getName(), CommandSpec.forAnnotatedObject(holder));
        return this;
    }

    private static OptionSpec option(QueryParameter parameter) {
        OptionSpec.Builder option = OptionSpec.builder(parameter.flags().toArray(new String[0]))
                .type(parameter.type())
                .required(parameter.required())
                .order(parameter.order())
                .description(parameter.help());
        if (parameter.isSwitch()) {
            return option.initialValue(false).build();
        }
        if (!parameter.whenAlone().isEmpty()) {
            option.arity("0..1").fallbackValue(parameter.whenAlone());
        }
        return option.paramLabel(parameter.label()).build();
    }

    private PositionalParamSpec positional(QueryParameter parameter) {
        return PositionalParamSpec.builder()
                .type(parameter.type())
                .index(command.positionalParameters().size() + (parameter.scattered() ? "..*" : ""))
                .arity(parameter.isList() ? "1..*" : "1")
                .required(true)
                .paramLabel(parameter.label())
                .description(parameter.help())
                .build();
    }

    CommandLine model() {
        return parser;
    }

    String help() {
        StringJoiner synopsis = new StringJoiner(" ").add("adit " + name);
        command.positionalParameters().forEach(parameter -> synopsis.add(parameter.paramLabel()));
        command.options().stream()
                .filter(OptionSpec::required)
                .forEach(option -> synopsis.add(option.longestName() + " " + option.paramLabel()));
        command.usageMessage().customSynopsis(synopsis.add("[options]").toString());
        return parser.setSeparator(" ").getUsageMessage(CommandLine.Help.Ansi.OFF);
    }

    /** The help without the options that a cluster lacks. The parser is of no use afterwards. */
    String helpOnCluster() {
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

    /** Fills in the annotated fields, and returns the rest of the command line as a request, with values as typed. */
    Request parse(List<String> arguments) {
        arguments.stream().filter(Database::isAddress).forEach(Database::refusePassword);
        ParseResult parsed;
        try {
            parsed = parser.parseArgs(arguments.toArray(String[]::new));
        } catch (ParameterException e) {
            throw explain(e, arguments);
        }
        Map<String, Object> options = new LinkedHashMap<>();
        for (OptionSpec option : parsed.matchedOptionsSet()) {
            if (ofRequest.contains(option)) {
                options.put(
                        option.longestName().substring(2),
                        option.typeInfo().isBoolean() ? option.<Object>getValue() : option.originalStringValues());
            }
        }
        List<String> positionals = new ArrayList<>();
        for (PositionalParamSpec positional : command.positionalParameters()) {
            if (ofRequest.contains(positional)) {
                positionals.addAll(positional.originalStringValues());
            }
        }
        return new Request(name, positionals, options, null);
    }

    private AditException explain(ParameterException failure, List<String> arguments) {
        UsageErrors errors = UsageErrors.onCommandLine(name);
        List<String> known = command.options().stream()
                .flatMap(option -> Stream.of(option.names()))
                .toList();
        return errors.unknownOption(arguments, known).orElseGet(() -> reword(failure, errors));
    }

    private static AditException reword(ParameterException failure, UsageErrors errors) {
        ArgSpec spec = failure.getArgSpec();
        if (spec != null
                && failure.getValue() != null
                && (spec.type().isEnum() || WHOLE_NUMBERS.contains(spec.type()))) {
            return errors.badValue(
                    spec instanceof OptionSpec option ? option.longestName() : spec.paramLabel(),
                    spec.type(),
                    failure.getValue());
        }
        if (failure instanceof CommandLine.MissingParameterException absent) {
            return errors.missing(absent.getMissing().stream()
                    .map(missing -> missing instanceof OptionSpec option
                            ? errors.withLabel(option.longestName(), option.paramLabel())
                            : missing.paramLabel())
                    .toList());
        }
        if (failure instanceof CommandLine.UnmatchedArgumentException surplus) {
            return errors.surplus(surplus.getUnmatched().getFirst());
        }
        return errors.other(String.valueOf(failure.getMessage()));
    }
}

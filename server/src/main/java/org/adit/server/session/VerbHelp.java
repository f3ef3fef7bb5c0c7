package org.adit.server.session;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import org.adit.protocol.result.Result;
import org.adit.server.service.Resources;
import org.adit.server.service.query.QueryParameter;
import org.adit.server.service.query.QuerySchema;
import org.adit.server.service.query.UsageErrors;
import org.adit.server.service.verb.Usage;
import org.adit.server.service.verb.Verb;

/** The help of a verb, as a statement calls it. */
final class VerbHelp {
    private final Usage usage;
    private final List<QueryParameter> parameters;

    VerbHelp(Verb<?, ?> verb) {
        usage = verb.usage();
        parameters = QuerySchema.parametersOf(List.of(verb.queryType(), Resources.class));
    }

    /** Adds a row with a call that has the required arguments, and the verb's purpose. */
    void addUsage(Result.Builder result) {
        StringJoiner call = new StringJoiner(", ", usage.name() + "(", ")");
        parameters.stream()
                .filter(parameter -> !parameter.isOption())
                .forEach(argument -> call.add(argument.label().toLowerCase(Locale.ROOT)));
        parameters.stream()
                .filter(parameter -> parameter.isOption() && parameter.required())
                .forEach(option -> call.add(asArgument(option)));
        result.row(call.add("...").toString(), usage.purpose());
    }

    /** Adds a row for each option. */
    void addOptions(Result.Builder result) {
        parameters.stream()
                .filter(QueryParameter::isOption)
                .sorted(Comparator.comparingInt(QueryParameter::order))
                .forEach(option -> result.row(asArgument(option), option.help() + otherName(option)));
    }

    private static String otherName(QueryParameter option) {
        return option.flags().size() > 1
                ? " Also named " + UsageErrors.nameInStatement(option.flags().getLast()) + "."
                : "";
    }

    private static String asArgument(QueryParameter option) {
        return UsageErrors.nameInStatement(option.flags().getFirst()) + ": "
                + (option.isSwitch() ? "true" : option.label());
    }
}

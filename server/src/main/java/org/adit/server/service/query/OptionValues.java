package org.adit.server.service.query;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;

/** Takes the given options out of their objects by name, and puts them back, so that a result can keep its own. */
public final class OptionValues {
    private OptionValues() {}

    public static Map<String, Object> of(Object... holders) {
        Map<String, Object> values = new TreeMap<>();
        for (OptionSpec option : optionsOf(holders)) {
            Object value = option.getValue();
            if (isGiven(value)) {
                values.put(nameOf(option), value instanceof Enum<?> choice ? choice.name() : value);
            }
        }
        return values;
    }

    public static void fillUnset(Map<String, Object> values, Object... holders) {
        for (OptionSpec option : optionsOf(holders)) {
            Object value = values.get(nameOf(option));
            if (value != null && !isGiven(option.getValue())) {
                option.setValue(
                        option.type().isEnum()
                                ? Stream.of(option.type().getEnumConstants())
                                        .filter(choice ->
                                                ((Enum<?>) choice).name().equals(value))
                                        .findFirst()
                                        .orElseThrow()
                                : value);
            }
        }
    }

    private static boolean isGiven(@Nullable Object value) {
        return value != null && !value.equals(false) && !value.equals(List.of());
    }

    private static String nameOf(OptionSpec option) {
        return option.longestName().substring(2);
    }

    private static List<OptionSpec> optionsOf(Object... holders) {
        return Stream.of(holders)
                .flatMap(holder -> CommandLine.Model.CommandSpec.forAnnotatedObject(holder).options().stream())
                .toList();
    }
}

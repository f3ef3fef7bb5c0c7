package org.adit.server.service.query;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One option or positional argument of a query. {@link Option} and {@link Positional} explain the parts.
 *
 * @param flags the flag and then any alias, or none for a positional argument
 */
public record QueryParameter(
        List<String> flags,
        String label,
        String help,
        Class<?> type,
        boolean required,
        String byDefault,
        String whenAlone,
        int order,
        boolean scattered) {

    static QueryParameter of(Option option, Class<?> type) {
        List<String> flags = option.alias().isEmpty() ? List.of(option.flag()) : List.of(option.flag(), option.alias());
        return new QueryParameter(
                flags,
                option.label(),
                option.help(),
                type,
                option.required(),
                option.byDefault(),
                option.whenAlone(),
                option.order(),
                false);
    }

    static QueryParameter of(Positional argument, Class<?> type) {
        return new QueryParameter(
                List.of(), argument.label(), argument.help(), type, true, "", "", 0, argument.scattered());
    }

    public boolean isOption() {
        return !flags.isEmpty();
    }

    public boolean isSwitch() {
        return type == boolean.class;
    }

    public boolean isList() {
        return type == List.class;
    }

    /** An option's flag without its dashes, or an argument's label. It is unique within a query. */
    public String name() {
        return isOption() ? flags.getFirst().substring(2) : label;
    }

    /** The name, and then that of any alias. */
    public List<String> names() {
        return isOption() ? flags.stream().map(flag -> flag.substring(2)).toList() : List.of(label);
    }

    @Nullable
    Object defaultValue() {
        if (!byDefault.isEmpty()) {
            return parse(byDefault).orElseThrow();
        }
        if (isList()) {
            return List.of();
        }
        return type.isPrimitive() ? parse(isSwitch() ? "false" : "0").orElseThrow() : null;
    }

    /** The value that a text stands for, or one item of a list. Empty if the text is not of this type. */
    Optional<Object> parse(String text) {
        if (type.isEnum()) {
            for (Object choice : type.getEnumConstants()) {
                if (text.equalsIgnoreCase(choice.toString()) || text.equalsIgnoreCase(((Enum<?>) choice).name())) {
                    return Optional.of(choice);
                }
            }
            return Optional.empty();
        }
        if (isSwitch()) {
            boolean isOn = text.equalsIgnoreCase("true");
            return isOn || text.isEmpty() || text.equalsIgnoreCase("false") ? Optional.of(isOn) : Optional.empty();
        }
        try {
            if (type == int.class || type == Integer.class) {
                return Optional.of(Integer.valueOf(text));
            }
            return Optional.of(type == long.class || type == Long.class ? Long.valueOf(text) : text);
        } catch (NumberFormatException notWhole) {
            return Optional.empty();
        }
    }
}

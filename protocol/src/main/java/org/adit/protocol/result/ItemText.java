package org.adit.protocol.result;

import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Quoting;

/** Writes items as {@code {bread, 'salt, coarse'}}, and a sequence as such sets with {@code ->} between them. */
public final class ItemText {
    public static final String SEPARATOR = ", ";

    private ItemText() {}

    /** Takes a list of names, or a list of such lists. */
    public static String of(List<?> items) {
        if (!items.isEmpty() && items.get(0) instanceof List<?>) {
            return items.stream().map(element -> of((List<?>) element)).collect(Collectors.joining(" -> "));
        }
        StringJoiner text = new StringJoiner(SEPARATOR, "{", "}");
        items.forEach(item -> text.add(ofOne(item.toString())));
        return text.toString();
    }

    /** A name that could be misread gets the quotes of a condition's text. */
    public static String ofOne(String name) {
        for (int at = 0; at < name.length(); at++) {
            char c = name.charAt(at);
            if (c == ',' || c == '{' || c == '}' || (c == '\'' && at < 2) || Quoting.isControl(c)) {
                return Quoting.literal(Value.of(name));
            }
        }
        return name;
    }
}

package org.adit.server.present;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HexFormat;
import java.util.List;
import java.util.StringJoiner;
import org.adit.protocol.api.Request;
import org.adit.protocol.condition.Quoting;

/** A request as a command that can be pasted into bash or zsh. */
public final class CommandText {
    private CommandText() {}

    public static String of(Request request) {
        StringJoiner words = new StringJoiner(" ").add("adit").add(request.verb());
        boolean needsDashes = request.arguments().stream().anyMatch(argument -> argument.matches("(?s)-.+"));
        if (!needsDashes) {
            request.arguments().forEach(argument -> words.add(quote(argument)));
        }
        request.options().forEach((name, given) -> {
            for (Object value : given instanceof List<?> list ? list : List.of(given)) {
                String flag = quote("--" + name);
                if (!(value instanceof Boolean on)) {
                    words.add(flag + (value.toString().startsWith("-") ? "=" : " ") + quote(value.toString()));
                } else if (on) {
                    words.add(flag);
                }
            }
        });
        if (needsDashes) {
            words.add("--");
            request.arguments().forEach(argument -> words.add(quote(argument)));
        }
        return words.toString();
    }

    private static String quote(String word) {
        if (word.matches("[\\w./:@%+,-][\\w./:@%+,=-]*")) {
            return word;
        }
        if (word.codePoints().anyMatch(Quoting::isControl)) {
            StringBuilder text = new StringBuilder("$'");
            word.codePoints()
                    .forEach(letter -> text.append(
                            Quoting.isControl(letter) || letter == '\'' || letter == '\\'
                                    ? HexFormat.of()
                                            .withPrefix("\\x")
                                            .formatHex(
                                                    Character.toString(letter).getBytes(UTF_8))
                                    : Character.toString(letter)));
            return text.append('\'').toString();
        }
        return word.contains("'") && word.matches("[^\"$`\\\\!]*")
                ? '"' + word + '"'
                : "'" + word.replace("'", "'\\''") + "'";
    }
}

package org.adit.server.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.adit.server.present.JsonOutput;
import org.adit.server.service.Resources;
import org.adit.server.service.Verbs;
import org.adit.server.service.query.QueryParameter;
import org.adit.server.service.query.QuerySchema;
import org.adit.server.service.source.FileOptions;
import org.adit.server.service.verb.Verb;

/** Writes the Python package's function for each verb from the verb's own definition, so that editors know its options. */
public final class PythonVerbs {
    private static final Set<String> KEYWORDS = Set.of(
            "and",
            "as",
            "assert",
            "async",
            "await",
            "break",
            "class",
            "continue",
            "def",
            "del",
            "elif",
            "else",
            "except",
            "finally",
            "for",
            "from",
            "global",
            "if",
            "import",
            "in",
            "is",
            "lambda",
            "nonlocal",
            "not",
            "or",
            "pass",
            "raise",
            "return",
            "self",
            "try",
            "while",
            "with",
            "yield");
    private static final Set<String> SOURCE_LABELS = Set.of("FILE", "SOURCE");
    private static final Set<String> NUMBER_LABELS =
            Set.of("N", "P", "F", "X", "T", "S", "K", "A", "SHARE", "SIZE", "ROWS", "SECONDS", "VALUE");
    private static final Pattern FLAG = Pattern.compile("--([a-z]+(?:-[a-z]+)*)");
    private static final Set<String> FILE_OPTIONS = QuerySchema.parametersOf(List.of(FileOptions.class)).stream()
            .map(QueryParameter::name)
            .collect(Collectors.toSet());

    private PythonVerbs() {}

    /** Takes the file to write. */
    public static void main(String[] arguments) throws IOException {
        Files.writeString(Path.of(arguments[0]), module());
    }

    static String module() {
        return """
                \"""The verbs. The build writes this file from their definitions, so do not edit it.\"""

                from __future__ import annotations

                import os
                from typing import Literal

                from adit._call import Caller, Many, Parameter, Source, Sources, Verb
                from adit._private import PrivateEngine
                from adit._result import Result


                class Verbs(Caller):
                    \"""Every verb, run by one engine or server.\"""
                %s

                private = Verbs(PrivateEngine())
                %s

                __all__ = [%s]
                """.formatted(
                        Verbs.all().stream().map(PythonVerbs::method).collect(Collectors.joining()),
                        Verbs.names().stream()
                                .map(name -> identifier(name) + " = private." + identifier(name))
                                .collect(Collectors.joining("\n")),
                        Verbs.names().stream()
                                .map(name -> JsonOutput.text(identifier(name)))
                                .collect(Collectors.joining(", ")));
    }

    private static String method(Verb<?, ?> verb) {
        List<QueryParameter> all = QuerySchema.parametersOf(List.of(verb.queryType(), Resources.class)).stream()
                .sorted(Comparator.comparing(QueryParameter::isOption).thenComparingInt(QueryParameter::order))
                .toList();
        StringJoiner signature = new StringJoiner(",\n        ", "\n        ", ",\n    ").add("self");
        StringJoiner values = new StringJoiner(",\n                ");
        StringBuilder help = new StringBuilder(
                        inPython(verb.usage().purpose() + "\n\n" + verb.usage().note())
                                .strip())
                .append("\n\nParameters\n----------");
        for (int at = 0; at < all.size(); at++) {
            QueryParameter parameter = all.get(at);
            List<String> names =
                    parameter.names().stream().map(PythonVerbs::identifier).toList();
            String role = roleOf(parameter, at, verb);
            if (parameter.isOption() && (at == 0 || !all.get(at - 1).isOption())) {
                signature.add("*");
            }
            for (String name : names) {
                signature.add(name + ": " + typeOf(parameter, role)
                        + (parameter.required() ? "" : parameter.isSwitch() ? " = False" : " | None = None"));
                values.add("Parameter(%s, \"%s\", %s, %s)"
                        .formatted(
                                JsonOutput.text(parameter.name()),
                                role,
                                parameter.isList() ? "True" : "False",
                                parameter.isSwitch() ? name + " or None" : name));
            }
            help.append('\n')
                    .append(String.join(", ", names))
                    .append("\n    ")
                    .append(
                            role.equals("source")
                                    ? "A pandas, polars or Arrow table, a path or a list of paths, a stored table's name, or a database."
                                    : inPython(parameter.help()));
        }
        return """

                    def %s(%s) -> Result:
                        %s
                        return self._call(
                            Verb(%s, reads_files=%s),
                            [
                                %s,
                            ],
                        )
                """.formatted(
                identifier(verb.usage().name()),
                signature,
                "\"\"\""
                        + help.toString()
                                .replace("\\", "\\\\")
                                .replace("\"", "\\\"")
                                .replace("\n", "\n        ") + "\n        \"\"\"",
                JsonOutput.text(verb.usage().name()),
                // A stored model reads a file's columns as the types that it was made with.
                verb.needsFile() || verb.firstSource() > 0 ? "True" : "False",
                values);
    }

    /** What the package does with a value. Its class Parameter explains the roles. */
    private static String roleOf(QueryParameter parameter, int position, Verb<?, ?> verb) {
        if (!parameter.isOption()) {
            return verb.readsFile() && position >= verb.firstSource() ? "source" : "argument";
        }
        if (SOURCE_LABELS.contains(parameter.label())) {
            return parameter.help().startsWith("Write ") ? "document" : "other source";
        }
        return FILE_OPTIONS.contains(parameter.name()) ? "file option" : "option";
    }

    private static String typeOf(QueryParameter parameter, String role) {
        if (role.endsWith("source")) {
            return parameter.isList() ? "Sources" : "Source";
        }
        if (parameter.isSwitch() || parameter.isList()) {
            return parameter.isSwitch() ? "bool" : "Many";
        }
        if (parameter.type().isEnum()) {
            return Stream.of(parameter.type().getEnumConstants())
                    .map(choice -> JsonOutput.text(choice.toString().toLowerCase(Locale.ROOT)))
                    .collect(Collectors.joining(", ", "Literal[", "]"));
        }
        if (parameter.type() != String.class) {
            return "int";
        }
        return role.equals("document")
                ? "str | os.PathLike[str] | bool"
                : !parameter.whenAlone().isEmpty() || NUMBER_LABELS.contains(parameter.label()) ? "str | float" : "str";
    }

    private static String identifier(String name) {
        String plain = name.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]+", "_");
        return KEYWORDS.contains(plain) ? plain + "_" : plain;
    }

    private static String inPython(String help) {
        return FLAG.matcher(help).replaceAll(flag -> "`" + identifier(flag.group(1)) + "`");
    }
}

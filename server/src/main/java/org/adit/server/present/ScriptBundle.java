package org.adit.server.present;

import java.net.URI;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Joins a module and all that it imports into one script. They may use only named imports, and exported functions and constants. */
final class ScriptBundle {
    private static final Pattern IMPORT = Pattern.compile("(?m)^import (\\{[^}]*}) from \"([^\"]+)\";");
    private static final Pattern EXPORT = Pattern.compile("(?m)^export ((?:async )?(?:function|const) (\\w+))");

    private final Set<String> included = new HashSet<>();
    private final StringBuilder script = new StringBuilder("\"use strict\";\nconst modules = {};\n");

    private ScriptBundle() {}

    static String of(String module) {
        ScriptBundle bundle = new ScriptBundle();
        bundle.include(module);
        return bundle.script.toString();
    }

    private void include(String module) {
        if (!included.add(module)) {
            return;
        }
        String source = IMPORT.matcher(WebAssets.find(module).orElseThrow()).replaceAll(line -> {
            String imported = URI.create(module).resolve(line.group(2)).toString();
            include(imported);
            return "const $1 = modules[\"" + imported + "\"];";
        });
        String exported =
                EXPORT.matcher(source).results().map(line -> line.group(2)).collect(Collectors.joining(", "));
        script.append("modules[\"" + module + "\"] = (() => {\n"
                + EXPORT.matcher(source).replaceAll("$1") + "\nreturn { " + exported + " };\n})();\n");
    }
}

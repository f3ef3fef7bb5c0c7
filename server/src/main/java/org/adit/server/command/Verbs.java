package org.adit.server.command;

import java.util.List;
import picocli.CommandLine.Command;

/** Every verb, in the order that help lists them. */
public final class Verbs {
    private Verbs() {}

    public static List<Verb> create() {
        return List.of(
                new RulesVerb(),
                new DescribeVerb(),
                new LoadVerb(),
                new TablesVerb(),
                new DropVerb(),
                new GenerateVerb());
    }

    public static String nameOf(Verb verb) {
        return verb.getClass().getAnnotation(Command.class).name();
    }
}

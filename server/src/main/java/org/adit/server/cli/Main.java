package org.adit.server.cli;

import java.util.List;
import org.adit.server.storage.Disk;

/** The program that the {@code adit} launcher starts. */
public final class Main {
    private Main() {}

    public static void main(String[] arguments) {
        System.exit(new Cli(Console.ofProcess(), Disk.LOCAL).run(List.of(arguments)));
    }
}

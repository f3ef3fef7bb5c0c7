package org.adit.server.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.util.List;
import org.adit.server.storage.Disk;

/** The program that the {@code adit} launcher starts. */
public final class Main {
    private Main() {}

    public static void main(String[] arguments) {
        // Only the launcher can tell of each stream alone whether it is a terminal.
        Console console = new Console(
                System.in,
                new FileOutputStream(FileDescriptor.out),
                new FileOutputStream(FileDescriptor.err),
                Boolean.getBoolean("adit.terminal.errors"),
                Boolean.getBoolean("adit.terminal.output"),
                Boolean.getBoolean("adit.terminal.output") && Boolean.getBoolean("adit.terminal.input"),
                System.getenv());
        System.exit(new Cli(console, Disk.LOCAL).run(List.of(arguments)));
    }
}

package org.adit.server.cli;

import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.adit.server.storage.Disk;

/** Runs the usual verbs once, so that the launcher's ahead-of-time cache holds their classes and profiles. */
public final class Rehearsal {
    private Rehearsal() {}

    /** Takes an empty folder. */
    public static void main(String[] arguments) {
        String file = Path.of(arguments[0], "rows.csv").toString();
        Console console = new Console(
                InputStream.nullInputStream(),
                OutputStream.nullOutputStream(),
                OutputStream.nullOutputStream(),
                false,
                false,
                false,
                Map.of("ADIT_DATA", arguments[0]));
        for (String command : List.of(
                "generate insurance --rows 30000 --output FILE",
                "rules FILE --target accident=yes",
                "load FILE --as t",
                "rules t --target carprice --format json",
                "describe t --format csv",
                "tree t --target accident",
                "dependencies t",
                "itemsets t --min-support 1%",
                "associations FILE --top 5",
                "synopsis t --columns age --size 50 --as s",
                "estimate s --where age<30",
                "export t --top 5",
                "generate agrawal --rows 30000 --output FILE",
                "export FILE --output FILE.parquet",
                "load FILE.parquet --as t",
                "rules FILE --target class=A")) {
            if (new Cli(console, Disk.LOCAL)
                            .run(Stream.of(command.split(" "))
                                    .map(word -> word.replace("FILE", file))
                                    .toList())
                    != 0) {
                throw new IllegalStateException("failed: " + command);
            }
        }
        // Ends as a real command does, for the classes of starting and exiting.
        Main.main(new String[] {"help"});
    }
}

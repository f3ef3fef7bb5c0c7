package org.adit.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.adit.protocol.result.Field;
import org.adit.protocol.result.Result;
import org.adit.protocol.wire.ReplyWriter;
import org.adit.server.storage.Disk;

/** Runs the usual verbs once, so that the launcher's ahead-of-time cache holds their classes and profiles. */
public final class Rehearsal {
    private Rehearsal() {}

    /** Takes an empty folder. */
    public static void main(String[] arguments) throws IOException {
        String file = Path.of(arguments[0], "rows.csv").toString();
        Console console = new Console(
                InputStream.nullInputStream(),
                OutputStream.nullOutputStream(),
                OutputStream.nullOutputStream(),
                false,
                false,
                false,
                Map.of("ADIT_DATA", arguments[0]));
        writeSurvey(Path.of(file));
        run(console, file, "rules FILE --target paid-in=>50K");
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
                "tables",
                "generate agrawal --rows 30000 --output FILE",
                "export FILE --output FILE.parquet",
                "load FILE.parquet --as t",
                "rules FILE --target class=A")) {
            run(console, file, command);
        }
        connect(console, file);
        // Ends as a real command does, for the classes of starting and exiting.
        Main.main(new String[] {"help"});
    }

    private static void run(Console console, String file, String command) {
        List<String> words = Stream.of(command.split(" "))
                .map(word -> word.replace("FILE", file))
                .toList();
        if (new Cli(console, Disk.LOCAL).run(words) != 0) {
            throw new IllegalStateException("failed: " + command);
        }
    }

    /** Untidy names, padded and missing cells, and overlapping effects, which the generated tables lack. */
    private static void writeSurvey(Path file) throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        StringBuilder text = new StringBuilder("age,job-type,years-at-school,Home Town,savings,paid-in\n");
        for (int row = 0; row < 20_000; row++) {
            int age = random.nextInt(17, 80);
            int job = random.nextInt(12);
            int years = random.nextInt(1, 17);
            int savings = random.nextInt(10) == 0 ? random.nextInt(3000) : 0;
            boolean high = random.nextInt(200) < age - 50 + 4 * job + 4 * years + savings / 20;
            text.append(age + ", " + (job == 0 ? "?" : "Job-" + job) + ", " + years + ", Town " + random.nextInt(40)
                    + ", " + savings + (high ? ", >50K\n" : ", <=50K\n"));
        }
        Files.writeString(file, text + "\n");
    }

    /** The server is a stand-in, because every command would pay for a real one's classes in the cache. */
    private static void connect(Console console, String file) throws IOException {
        Result answer = Result.builder()
                .headline("A rule.")
                .summary("rows", 1L)
                .field("rule", Field.Style.TEXT)
                .field("rate", Field.Style.RATIO)
                .field("conditions", Field.Style.NESTED)
                .row("a = 1", 0.5, List.of(Map.of("value", 1L)))
                .build();
        try (ServerSocket listener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            Thread.ofPlatform().daemon().start(() -> answerAlways(listener, answer));
            run(console, file, "rules t --target accident=yes --connect 127.0.0.1:" + listener.getLocalPort());
        }
    }

    private static void answerAlways(ServerSocket listener, Result answer) {
        try (Socket client = listener.accept()) {
            PrintStream replies = new PrintStream(client.getOutputStream(), true, UTF_8);
            BufferedReader statements = new BufferedReader(new InputStreamReader(client.getInputStream(), UTF_8));
            replies.println(ReplyWriter.GREETING);
            while (statements.readLine() != null) {
                ReplyWriter.write(answer, true, replies::println);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

package org.adit.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.adit.client.AditClient;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.server.storage.Disk;
import org.adit.server.testing.Project;
import org.adit.server.testing.Run;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The launcher and the real process, in a copy of the checkout whose path has a space. */
class LauncherTest {
    @TempDir
    static Path temporary;

    private static Path checkout;
    private static Path link;

    @TempDir
    Path home;

    @BeforeAll
    static void copyTheCheckout() throws IOException {
        checkout = temporary.resolve("my checkout");
        for (String part : List.of(
                ".mvn",
                "adit",
                "scripts",
                "pom.xml",
                "protocol/pom.xml",
                "protocol/src/main",
                "client/pom.xml",
                "client/src/main",
                "server/pom.xml",
                "server/src/main",
                "bench/pom.xml")) {
            try (Stream<Path> files = Files.walk(Project.ROOT.resolve(part))) {
                for (Path file : files.filter(Files::isRegularFile).toList()) {
                    Path copy = checkout.resolve(Project.ROOT.relativize(file));
                    Files.createDirectories(copy.getParent());
                    Files.copy(file, copy, StandardCopyOption.COPY_ATTRIBUTES);
                }
            }
        }
        link = Files.createSymbolicLink(temporary.resolve("link to adit"), Path.of("my checkout/adit"));
    }

    private ProcessBuilder command(String... arguments) {
        ProcessBuilder builder = new ProcessBuilder(Stream.concat(Stream.of(link.toString()), Stream.of(arguments))
                        .toList())
                .directory(home.toFile());
        builder.environment().keySet().removeIf(name -> name.matches("JAVA_.*|LC_.*|LANG|ADIT_.*"));
        builder.environment()
                .putAll(Map.of(
                        "ADIT_JAVA_HOME",
                        System.getProperty("java.home"),
                        "ADIT_DATA",
                        home.resolve("data").toString(),
                        "TMPDIR",
                        home.toString()));
        return builder;
    }

    private static Run run(ProcessBuilder command, String input) throws IOException, InterruptedException {
        Process process = command.start();
        try (OutputStream bytes = process.getOutputStream()) {
            bytes.write(input.getBytes(UTF_8));
        }
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        String errors = new String(process.getErrorStream().readAllBytes(), UTF_8);
        return new Run(process.waitFor(), output, errors);
    }

    @Test
    void buildsQuietlyWhenASourceHasChanged() throws Exception {
        Path source = checkout.resolve("server/src/main/java/org/adit/server/cli/ServeProgram.java");
        Path stamp = checkout.resolve("target/run-server/stamp");
        Run expected = new Run(0, "column,type,distinct,missing,min,max\né,number,1,0,1,1\n", "");
        assertThat(run(command("describe", "-", "--format", "csv"), "é\n1\n")).isEqualTo(expected);
        var built = Files.getLastModifiedTime(stamp);

        assertThat(run(command("serve", "--help"), "").output()).startsWith("Serve the stored");
        assertThat(Files.getLastModifiedTime(stamp)).isEqualTo(built);

        Files.writeString(source, Files.readString(source).replace("Serve the stored", "Share the stored"));
        assertThat(run(command("serve", "--help"), "").output()).startsWith("Share the stored");
    }

    @Test
    void takesTheOptionParserFromTheStartCache() throws Exception {
        ProcessBuilder command = command("tables");
        command.environment().put("ADIT_JAVA_OPTS", "-Xlog:class+load:file=classes.log");
        assertThat(run(command, "").status()).isZero();
        assertThat(Files.readString(home.resolve("classes.log")))
                .contains(" picocli.CommandLine source: shared objects file");
    }

    @Test
    void saysHowToGetAJdk() throws Exception {
        ProcessBuilder command = command("tables");
        command.environment().put("ADIT_JAVA_HOME", home.toString());
        Run run = run(command, "");
        assertThat(run.status()).isEqualTo(1);
        assertThat(run.errors()).contains("is not a JDK 25; install one");
    }

    @Test
    void anAcknowledgedAppendSurvivesAKilledServer() throws Exception {
        Path csv = Files.writeString(home.resolve("rows.csv"), "a,b\n" + "1,x\n2,y\n".repeat(5000));
        long acknowledged = 0;
        for (int round = 0; round < 3; round++) {
            Process server =
                    command("serve", "--port", "0", "--cache-size", "2M").start();
            try (BufferedReader output = server.inputReader();
                    AditClient client = AditClient.connect(
                            "127.0.0.1", Integer.parseInt(output.readLine().replace("listening on 127.0.0.1:", "")))) {
                if (round == 0) {
                    acknowledged = client.load(csv, "t");
                }
                client.verify("t");
                long found = client.column("t", "a").count();
                assertThat(found).isIn(acknowledged, acknowledged + 10_000);
                assertThat(client.column("t", "a").sum()).isEqualByComparingTo(BigDecimal.valueOf(found * 3 / 2));
                acknowledged = client.append(csv, "t");
                if (round == 2) {
                    server.toHandle().destroy();
                    assertThat(server.waitFor()).isZero();
                    assertThat(server.getErrorStream()).isEmpty();
                    break;
                }
                CompletableFuture.delayedExecutor(300, TimeUnit.MILLISECONDS).execute(server::destroyForcibly);
                while (true) {
                    acknowledged = client.append(csv, "t");
                }
            } catch (AditException killed) {
                assertThat(killed.code()).isEqualTo(ErrorCode.CONNECTION);
            } finally {
                server.destroyForcibly().waitFor();
            }
        }
        assertThat(home.resolve("data/cache/histograms.seal")).exists();
    }

    @Test
    void aSignalWhileWritingLeavesNoFile() throws Exception {
        Path csv = temporary.resolve("big.csv");
        assertThat(command("generate", "agrawal", "--rows", "1000000")
                        .redirectOutput(csv.toFile())
                        .start()
                        .waitFor())
                .isZero();
        Process process = command("load", csv.toString(), "--threads", "1").start();
        Path table = home.resolve("data/tables/big");
        while (process.isAlive() && Disk.LOCAL.list(table).isEmpty()) {
            Thread.sleep(1);
        }
        // SIGTERM, which takes the path of Ctrl-C in the JVM and cannot have been set to be ignored by a parent.
        process.destroy();
        assertThat(process.waitFor()).isEqualTo(143);
        try (Stream<Path> files = Files.walk(home)) {
            assertThat(files.filter(Files::isRegularFile)).containsExactly(home.resolve("data/lock"));
        }
    }

    @Test
    void aReportIsWrittenThoughNobodyReadsTheOutput() throws Exception {
        Path page = Files.createTempFile(link.getParent(), "report", ".html");
        Process process = command(
                        "associations", Project.EXAMPLE.toString(), "--min-support", "0.01", "--html", page.toString())
                .start();
        process.getInputStream().close();
        process.waitFor();
        assertThat(page).content().endsWith("</html>\n");
    }
}

package org.adit.server.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.adit.client.AditClient;
import org.adit.server.service.Verbs;
import org.adit.server.storage.Disk;
import org.adit.server.testing.Project;
import org.adit.server.testing.Run;
import org.adit.server.testing.Telnet;
import org.adit.server.testing.TestServer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the examples of the README and the manual. */
class DocsTest {
    /** A command, and after a prompt what it prints. The tutorial and the recipes may show only the start, and the recipes show warnings. */
    private static final Pattern EXAMPLE =
            Pattern.compile("(?m)^(\\$ )?\\./adit (.*)\n((?:(?!```|\\$ |\\./adit ).*\n)*+)");

    private static final Path README = Project.ROOT.resolve("README.md");
    private static final Path DOCS = Project.ROOT.resolve("docs");

    @TempDir
    Path home;

    private static Stream<Path> pages() {
        return Stream.concat(Stream.of(README), pagesIn(DOCS));
    }

    private static Stream<Path> pagesIn(Path folder) {
        return Disk.LOCAL.list(folder).stream()
                .flatMap(entry -> Files.isDirectory(entry) ? pagesIn(entry) : Stream.of(entry))
                .filter(page -> page.toString().endsWith(".md"));
    }

    private static String read(Path page) {
        try {
            return Files.readString(page);
        } catch (IOException e) {
            throw new AssertionError(e);
        }
    }

    static Stream<Path> pagesWithCommands() {
        return pages().filter(page -> EXAMPLE.matcher(read(page)).find());
    }

    @Test
    void theReadmeShowsWhatItsFirstCommandPrints() {
        Run run = Run.of(home, "rules", Project.EXAMPLE, "--target", "accident=yes");
        assertThat(run.status()).isZero();
        assertThat(read(README)).contains("./adit rules examples/insurance.csv --target accident=yes", run.output());
    }

    /** A command on data that only its reader has is parsed and not run. */
    @ParameterizedTest
    @MethodSource("pagesWithCommands")
    void commandsWorkAndPrintWhatIsShown(Path page) throws IOException {
        for (MatchResult example : EXAMPLE.matcher(read(page)).results().toList()) {
            List<String> words = Run.wordsOf(example.group(2));
            boolean isShown = example.group(1) != null;
            if (isShown
                    || (Verbs.names().contains(words.getFirst()) && words.get(1).startsWith("examples/"))) {
                Run run = Run.of(home, words.stream().map(this::located).toArray());
                assertThat(run.status()).as(run.errors()).isZero();
                String printed = run.output().replace(Project.ROOT + "/", "").replace(home + "/", "");
                if (page.endsWith("tutorial.md") || page.endsWith("recipes.md")) {
                    assertThat(unwrapped((page.endsWith("recipes.md") ? run.errors() : "") + printed))
                            .startsWith(unwrapped(example.group(3)));
                } else if (isShown) {
                    assertThat(unwrapped(printed)).isEqualTo(unwrapped(example.group(3)));
                }
            } else {
                assertThat(Program.create())
                        .filteredOn(program -> program.usage().name().equals(words.getFirst()))
                        .singleElement()
                        .satisfies(
                                program -> program.parser(new CommonOptions()).parse(words.subList(1, words.size())));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"tutorial.md", "recipes.md", "reference/trees.md"})
    void aPageShowsACommandWithItsOutput(String page) {
        assertThat(EXAMPLE.matcher(read(DOCS.resolve(page))).results()).anyMatch(example -> example.group(1) != null);
    }

    /** A sentence that names a file wraps at another word, depending on where the checkout and the temporary folder lie. */
    private static String unwrapped(String text) {
        return text.replace('\n', ' ');
    }

    private Object located(String word) {
        return word.startsWith("examples/")
                ? Project.ROOT.resolve(word)
                : word.endsWith(".csv") ? home.resolve(word) : word;
    }

    @Test
    void theProtocolAnswersAsInItsTranscript() throws IOException {
        String transcript = read(DOCS.resolve("reference/protocol.md")).split("```\n", 3)[1];
        try (TestServer server = new TestServer(home).start();
                AditClient client = server.client();
                Telnet telnet = server.telnet()) {
            client.load(Project.EXAMPLE, "insurance");
            StringBuilder heard = new StringBuilder(telnet.greeting + "\n");
            for (String line :
                    transcript.lines().filter(line -> line.startsWith(" ")).toList()) {
                heard.append(line).append('\n').append(telnet.ask(line));
            }
            assertThat(heard.toString()).isEqualTo(transcript);
        }
    }

    @Test
    void everyLinkLeadsToAFileAndAHeading() {
        assertThat(pages())
                .allSatisfy(page -> assertThat(Pattern.compile("]\\((?!http)([^)#]*)#?([^)]*)\\)")
                                .matcher(read(page))
                                .results())
                        .allSatisfy(link -> {
                            Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
                            assertThat(target).exists();
                            if (!link.group(2).isEmpty()) {
                                assertThat(read(target).replace('-', ' ').replaceAll("[?,']", ""))
                                        .containsIgnoringCase(
                                                "# " + link.group(2).replace('-', ' ') + "\n");
                            }
                        }));
    }
}

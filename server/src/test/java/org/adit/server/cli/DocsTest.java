package org.adit.server.cli;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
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

/** Runs the examples of the README and the manual. */
class DocsTest {
    /** A command, and after a prompt what it prints. The tutorial and the recipes show the warnings and then the start of the answer. */
    private static final Pattern EXAMPLE =
            Pattern.compile("(?m)^(\\$ )?\\./adit (.*)\n((?:(?!```|\\$ |\\./adit ).*\n)*+)");

    /** Help can break a long flag at a hyphen, and the first part alone is not matched. */
    private static final Pattern FLAG = Pattern.compile("--[a-z]++(-[a-z]++)*+(?!-)");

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
                if (isTaskPage(page)) {
                    assertThat(unwrapped(relative(run.errors() + run.output())))
                            .startsWith(unwrapped(example.group(3)));
                } else if (isShown) {
                    assertThat(unwrapped(relative(run.output()))).isEqualTo(unwrapped(example.group(3)));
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

    @Test
    void everyTaskPageShowsACommandWithItsOutput() {
        assertThat(pages().filter(DocsTest::isTaskPage))
                .hasSizeGreaterThan(1)
                .allSatisfy(page -> assertThat(EXAMPLE.matcher(read(page)).results())
                        .anyMatch(example ->
                                example.group(1) != null && !example.group(3).isEmpty()));
    }

    private static boolean isTaskPage(Path page) {
        return page.equals(DOCS.resolve("tutorial.md")) || page.startsWith(DOCS.resolve("recipes"));
    }

    @Test
    void theReferenceNamesEveryVerbAndOption() {
        String reference =
                pagesIn(DOCS.resolve("reference")).map(DocsTest::read).collect(joining());
        List<String> verbs =
                Program.create().stream().map(program -> program.usage().name()).toList();
        assertThat(verbs)
                .filteredOn(verb -> !reference.contains("`" + verb + "`"))
                .isEmpty();
        assertThat(verbs.stream()
                        .flatMap(verb -> flagsIn(Run.of(home, verb, "--help").output()))
                        .distinct())
                .contains("--target")
                .isSubsetOf(flagsIn(reference).collect(toSet()));
    }

    private static Stream<String> flagsIn(String text) {
        return FLAG.matcher(text).results().map(MatchResult::group);
    }

    private String relative(String text) {
        return text.replace(Project.ROOT + "/", "").replace(home + "/", "");
    }

    /** A sentence that names a file wraps at another word, depending on where the checkout and the temporary folder lie. */
    private static String unwrapped(String text) {
        return text.replace('\n', ' ');
    }

    private Object located(String word) {
        return word.startsWith("examples/")
                ? Project.ROOT.resolve(word)
                : word.matches("[\\w-]+\\.(csv|html|sql)") ? home.resolve(word) : word;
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
                                assertThat(anchorsOf(target))
                                        .as(page + ": " + link.group())
                                        .contains(link.group(2));
                            }
                        }));
    }

    @Test
    void theReadmeLinksToEveryPage() {
        String readme = read(README);
        assertThat(pagesIn(DOCS)).allSatisfy(page -> assertThat(readme).contains("(" + Project.ROOT.relativize(page)));
    }

    /** The headings, as GitHub turns them into anchors. */
    private static Stream<String> anchorsOf(Path page) {
        return read(page)
                .lines()
                .filter(line -> line.matches("#+ .*"))
                .map(heading -> heading.replaceAll("^#+ |[^\\w -]", "")
                        .replace(' ', '-')
                        .toLowerCase(Locale.ROOT));
    }
}
